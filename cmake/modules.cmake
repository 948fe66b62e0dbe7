# How the project's own code is compiled.

add_library(gb_options INTERFACE)
# No contraction: an orbit's replay must repeat its trace bit for bit.
target_compile_options(gb_options INTERFACE
  "$<$<COMPILE_LANG_AND_ID:CXX,MSVC>:/utf-8;/permissive-;/Zc:preprocessor;/bigobj>"
  "$<$<COMPILE_LANG_AND_ID:CXX,GNU,Clang>:-ffp-contract=off;-fno-math-errno;-Wall;-Wextra;-Wpedantic;-Wshadow;-Wconversion;-Wsign-conversion;-Wdouble-promotion;-Wold-style-cast;-Wnon-virtual-dtor;-Woverloaded-virtual;-Wformat=2>"
  "$<$<AND:$<COMPILE_LANGUAGE:CXX>,$<BOOL:${GREENBROT_STRICT}>>:-Werror>"
  # GCC 12 reports overlapping copies inside std::string that are not there (GCC bug 105329).
  "$<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-restrict>")
if(WIN32)
  target_compile_definitions(gb_options INTERFACE NOMINMAX WIN32_LEAN_AND_MEAN)
endif()
if(EMSCRIPTEN)
  # Counts have 64 bits and sizes there have 32. Whatever is allocated has passed a check against the memory's limit.
  target_compile_options(gb_options INTERFACE -Wno-shorten-64-to-32)
  # These are clang's objections to casts that are written out, to a loop's hint, and to what a page does without.
  target_compile_options(gb_options INTERFACE -Wno-double-promotion -Wno-pass-failed -Wno-unused-private-field)
endif()
if(MINGW)
  # Its GCC cannot align the stack for AVX, and spills as if it could (GCC bug 54412).
  add_compile_options($<$<COMPILE_LANGUAGE:C,CXX>:-Wa,-muse-unaligned-vector-move>)
endif()
if(GREENBROT_SANITIZE)
  add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-fsanitize=${GREENBROT_SANITIZE};-fno-sanitize-recover=all;-g1>")
  add_link_options(-fsanitize=${GREENBROT_SANITIZE})
  if(GREENBROT_SANITIZE MATCHES "thread|fuzzer")
    # These look for nothing that depends on the vectors, whose instrumented code would take very long to compile.
    add_compile_definitions(HWY_COMPILE_ONLY_SCALAR)
  endif()
endif()

# Lets `target` and its users include "FOLDER/name.h". Each folder is reached through an include directory of its
# own, so a file can include only from the modules that its target links.
function(greenbrot_expose target folder)
  cmake_path(GET folder FILENAME name)
  set(root ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${root})
  file(CREATE_LINK ${folder} ${root}/${name} SYMBOLIC)
  get_target_property(type ${target} TYPE)
  if(type STREQUAL INTERFACE_LIBRARY)
    target_include_directories(${target} INTERFACE ${root})
  else()
    target_include_directories(${target} PUBLIC ${root})
  endif()
endfunction()

# Compiles the files of `target` in batches, since the standard headers take longer than most of them do. A twin
# that is never built gives each file a compile command of its own, for clangd.
function(greenbrot_unity target batch_size)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE ${batch_size})
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  add_library(${target}_files OBJECT EXCLUDE_FROM_ALL ${sources})
  foreach(property INCLUDE_DIRECTORIES COMPILE_DEFINITIONS COMPILE_OPTIONS)
    set_property(TARGET ${target}_files PROPERTY ${property} $<TARGET_PROPERTY:${target},${property}>)
  endforeach()
endfunction()

# Parsing these takes a third of most modules' time. ccache would not keep what is built on them.
# From version 13 on, GCC refuses them in the modules that are optimised less than they are.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13
    AND NOT CMAKE_CXX_COMPILER_LAUNCHER AND NOT CMAKE_CROSSCOMPILING)
  file(CONFIGURE OUTPUT generated/headers.cpp CONTENT "")
  add_library(gb_headers OBJECT ${PROJECT_BINARY_DIR}/generated/headers.cpp)
  target_link_libraries(gb_headers PRIVATE gb_options fmt::fmt Threads::Threads)
  target_precompile_headers(gb_headers PRIVATE <algorithm> <atomic> <chrono> <complex> <deque> <filesystem> <functional> <map>
    <mutex> <numeric> <optional> <set> <span> <thread> <variant> <fmt/format.h> <fmt/ranges.h>)
endif()

# The library gb_NAME, from the .cpp files in src/NAME and below.
function(greenbrot_module name)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "EXCEPT;ONLY" "USES;PRIVATELY")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${name}/*.cpp)
  if(EMSCRIPTEN)
    list(FILTER sources EXCLUDE REGEX "_(posix|windows|desktop)\\.cpp$")
  elseif(WIN32)
    list(FILTER sources EXCLUDE REGEX "_(posix|web)\\.cpp$")
  else()
    list(FILTER sources EXCLUDE REGEX "_(windows|web)\\.cpp$")
  endif()
  if(ARG_ONLY)
    list(FILTER sources INCLUDE REGEX "/${ARG_ONLY}$")
  elseif(ARG_EXCEPT)
    list(FILTER sources EXCLUDE REGEX "/src/${name}/(${ARG_EXCEPT})")
  endif()
  add_library(gb_${name} STATIC ${sources})
  greenbrot_unity(gb_${name} 14)
  if(TARGET gb_headers)
    target_precompile_headers(gb_${name} REUSE_FROM gb_headers)
  endif()
  # windows.h makes macros of ordinary words, such as near and far.
  list(FILTER sources INCLUDE REGEX "_windows\\.cpp$")
  set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  greenbrot_expose(gb_${name} ${PROJECT_SOURCE_DIR}/src/${name})
  target_link_libraries(gb_${name} PUBLIC ${ARG_USES} PRIVATE gb_options ${ARG_PRIVATELY})
endfunction()

# Compiles files into `target`, as the definition of a function of base/embedded.h.
function(greenbrot_embed target function)
  set(output ${PROJECT_BINARY_DIR}/generated/${function}.cpp)
  add_custom_command(OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -DFUNCTION=${function} -DROOT=${PROJECT_SOURCE_DIR} "-DFILES=${ARGN}"
            -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    DEPENDS ${ARGN} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU,Clang>:-Wno-overlength-strings>
    SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
endfunction()
