# Each module may include only from those that it names here, all of which stand above it.

add_library(gb_kernels INTERFACE)
greenbrot_expose(gb_kernels ${PROJECT_SOURCE_DIR}/kernels)

add_library(gb_vectors INTERFACE)
greenbrot_expose(gb_vectors ${CMAKE_CURRENT_SOURCE_DIR}/vectors)
target_link_libraries(gb_vectors INTERFACE hwy::hwy)

greenbrot_module(base USES fmt::fmt Threads::Threads PRIVATELY ${CMAKE_DL_LIBS} $<$<BOOL:${WIN32}>:shell32> $<$<BOOL:${WIN32}>:ws2_32>)
if(MINGW)
  target_link_options(gb_base INTERFACE -Wl,--wrap=mbrtowc,--undefined=__wrap_mbrtowc)
endif()
greenbrot_module(formula USES gb_base gb_kernels)
greenbrot_module(scene USES gb_formula PRIVATELY PkgConfig::gmp)
greenbrot_module(deep USES gb_scene PRIVATELY PkgConfig::gmp)
greenbrot_module(animation USES gb_scene)
greenbrot_module(sound USES gb_scene PRIVATELY PkgConfig::kissfft)
greenbrot_module(film USES gb_scene PRIVATELY gb_vectors)
greenbrot_module(develop USES gb_film PRIVATELY gb_vectors)
greenbrot_module(scene_io USES gb_scene PRIVATELY tomlplusplus::tomlplusplus ZLIB::ZLIB)
target_compile_definitions(gb_scene_io PRIVATE ZLIB_CONST)
greenbrot_module(image_io USES gb_develop PRIVATELY PNG::PNG ZLIB::ZLIB GIF::GIF $<TARGET_NAME_IF_EXISTS:PkgConfig::openexr> PkgConfig::stb)
greenbrot_module(checkpoint USES gb_film gb_scene_io PRIVATELY PkgConfig::zstd)
greenbrot_module(plan USES gb_develop)
greenbrot_module(advice USES gb_deep gb_plan gb_scene_io)
greenbrot_module(sampling USES gb_plan)
greenbrot_module(backend USES gb_sampling gb_deep PRIVATELY gb_vectors)
greenbrot_module(session USES gb_backend)
greenbrot_module(fit USES gb_session gb_advice gb_animation)
greenbrot_module(opengl USES gb_base glad)
if(EMSCRIPTEN)
  add_library(gb_gpu INTERFACE)
  greenbrot_expose(gb_gpu ${CMAKE_CURRENT_SOURCE_DIR}/gpu)
  greenbrot_module(devices USES gb_gpu gb_backend ONLY choose_web.cpp)
else()
  greenbrot_module(gpu USES gb_backend PRIVATELY gb_opengl EXCEPT "cuda/")
  greenbrot_module(devices USES gb_gpu PRIVATELY gb_scene_io)
endif()
greenbrot_module(still USES gb_session gb_advice gb_checkpoint gb_image_io)
greenbrot_module(recording USES gb_still gb_animation gb_sound)
if(GREENBROT_VIEWER)
  greenbrot_module(viewer USES gb_recording gb_fit gb_devices glm::glm PRIVATELY gb_opengl imgui_glue PkgConfig::stb
    $<TARGET_NAME_IF_EXISTS:miniaudio> $<TARGET_NAME_IF_EXISTS:PkgConfig::liblo> EXCEPT "viewer_absent|main_web")
  target_compile_definitions(gb_viewer PRIVATE GB_PAGE_ADDRESS="${GREENBROT_PAGE}")
  greenbrot_embed(gb_viewer embeddedFonts ${GREENBROT_FONT} ${GREENBROT_ICON_FONT})
  file(GLOB thumbnails CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/scenes/thumbnails/*.jpg)
  greenbrot_embed(gb_viewer embeddedThumbnails ${thumbnails})
else()
  greenbrot_module(viewer USES gb_recording gb_devices ONLY viewer_absent.cpp)
endif()

set(is_gnu_like $<CXX_COMPILER_ID:GNU,Clang>)
# The compiler is left to vectorise the loops over rows and over samples.
foreach(module film develop image_io checkpoint sound)
  target_compile_options(gb_${module} PRIVATE $<${is_gnu_like}:-ftree-vectorize>)
endforeach()
set(vector_sources film/row_kernels.cpp develop/pass_kernels.cpp
  backend/cpu/vector_kernels.cpp backend/cpu/walk_kernels.cpp backend/cpu/deep_kernels.cpp)
set_source_files_properties(${vector_sources} PROPERTIES COMPILE_OPTIONS $<${is_gnu_like}:-ftree-vectorize>
  SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
# GCC would copy vectors in 16-byte pieces, and reading one whole after that stalls the CPU.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-mmove-max=512 GREENBROT_HAS_MOVE_MAX)
if(GREENBROT_HAS_MOVE_MAX)
  set_property(SOURCE ${vector_sources} APPEND PROPERTY COMPILE_OPTIONS -mmove-max=512 -mstore-max=512)
endif()
# Every such CPU has NEON, so nothing is chosen at run time. Highway's NEON target asks for AES, which we never call.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64)
  set_property(SOURCE ${vector_sources} APPEND PROPERTY COMPILE_OPTIONS -march=armv8-a+crypto -DHWY_COMPILE_ONLY_STATIC)
endif()
# Unless GCC orders the instructions by the registers that they need, a bundle's numbers live in memory.
set_property(SOURCE backend/cpu/deep_kernels.cpp backend/cpu/vector_kernels.cpp APPEND PROPERTY COMPILE_OPTIONS
  "$<$<CXX_COMPILER_ID:GNU>:-fschedule-insns;-fsched-pressure>")
# These checks would keep every vector in memory, and the compiler would need a quarter of an hour.
if(GREENBROT_SANITIZE MATCHES address)
  set_property(SOURCE ${vector_sources} APPEND PROPERTY COMPILE_OPTIONS
    -g0 -fno-sanitize-address-use-after-scope -fno-sanitize=null,alignment,object-size,vptr,pointer-overflow)
endif()
# Each set of vector instructions takes half a minute to compile.
set(unwanted_targets 0)
# pip keeps what it builds, and a cluster shares it among unlike CPUs.
if(GREENBROT_CARDS STREQUAL own AND NOT SKBUILD AND NOT CMAKE_CROSSCOMPILING AND EXISTS /proc/cpuinfo)
  file(STRINGS /proc/cpuinfo has_avx512 REGEX "avx512f .*avx512dq .*avx512cd .*avx512bw .*avx512vl" LIMIT_COUNT 1)
  if(NOT has_avx512)
    set(unwanted_targets HWY_AVX3)
  endif()
  # Highway leaves out whatever is slower than the compiler's own target. The tests want it all.
  file(STRINGS /proc/cpuinfo has_avx2 REGEX " pclmulqdq .* fma .* aes .* f16c .* avx2 .* bmi2" LIMIT_COUNT 1)
  if(has_avx2 AND NOT GREENBROT_TESTS AND NOT GREENBROT_SANITIZE)
    set_property(SOURCE ${vector_sources} APPEND PROPERTY COMPILE_OPTIONS -mavx2 -mfma -mbmi -mbmi2 -mf16c -maes -mpclmul
      "$<$<BOOL:${has_avx512}>:-mavx512f;-mavx512dq;-mavx512cd;-mavx512bw;-mavx512vl>")
  endif()
endif()
set_property(SOURCE ${vector_sources} APPEND PROPERTY COMPILE_DEFINITIONS GB_UNWANTED_TARGETS=${unwanted_targets})
# No time is spent in these but the compiler's.
foreach(module advice fit scene_io scene animation opengl devices session still recording)
  target_compile_options(gb_${module} PRIVATE $<${is_gnu_like}:-O1>)
endforeach()
if(GREENBROT_VIEWER)
  target_compile_options(gb_viewer PRIVATE $<${is_gnu_like}:-O1>)
endif()

file(GLOB scenes CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/scenes/*.toml)
greenbrot_embed(gb_scene_io embeddedScenes ${scenes})
file(GLOB_RECURSE kernels CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/* ${PROJECT_SOURCE_DIR}/kernels/*)
list(FILTER kernels EXCLUDE REGEX "\\.cu$")
greenbrot_embed(gb_base embeddedKernels ${kernels})

if(EMSCRIPTEN)
  include(${PROJECT_SOURCE_DIR}/cmake/web.cmake)
  return()
endif()

greenbrot_module(distributed USES gb_recording)
greenbrot_module(bench USES gb_deep gb_film)
greenbrot_module(cli USES gb_distributed gb_fit gb_viewer gb_bench PRIVATELY CLI11::CLI11 EXCEPT "main.cpp")
target_compile_definitions(gb_cli PRIVATE GB_VERSION="${PROJECT_VERSION}")
target_compile_options(gb_distributed PRIVATE $<${is_gnu_like}:-O1>)
target_compile_options(gb_cli PRIVATE $<${is_gnu_like}:-O0>)
# Their options differ too much from those of the precompiled headers.
set_target_properties(gb_cli gb_image_io PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
set_source_files_properties(cli/arguments.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# gb_gpu leaves the CUDA functions undefined. A program links gb_cuda and a runtime: NVIDIA's, or the tests'.
add_library(gb_cuda_runtime INTERFACE)
if(GREENBROT_HAS_CUDA)
  file(GLOB cuda_sources CONFIGURE_DEPENDS gpu/cuda/*.cpp ${PROJECT_SOURCE_DIR}/kernels/gpu/*.cu)
  list(FILTER cuda_sources EXCLUDE REGEX "cuda_absent.cpp$")
  add_library(gb_cuda OBJECT ${cuda_sources})
  greenbrot_unity(gb_cuda 0)
  target_compile_options(gb_cuda PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:${GREENBROT_NVCC_FLAGS}>")
  target_compile_definitions(gb_cuda PRIVATE GB_CUDA_LIBRARIES="${CUDAToolkit_LIBRARY_DIR}")
  target_include_directories(gb_cuda SYSTEM PUBLIC ${CUDAToolkit_INCLUDE_DIRS})
  # Linked statically, the runtime lets the program start where there is no driver.
  target_link_libraries(gb_cuda_runtime INTERFACE CUDA::cudart_static)
else()
  add_library(gb_cuda OBJECT gpu/cuda/cuda_absent.cpp)
endif()
target_link_libraries(gb_cuda PUBLIC gb_gpu PRIVATE gb_options)

add_library(gb_main OBJECT cli/main.cpp)
target_link_libraries(gb_main PUBLIC gb_cli PRIVATE gb_options)

add_executable(greenbrot)
target_link_libraries(greenbrot PRIVATE gb_main gb_cuda gb_cuda_runtime)
set_target_properties(greenbrot PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_custom_target(programs DEPENDS greenbrot)

if(GREENBROT_HAS_MPI)
  # The stand-in for the window keeps a cluster's program free of the window's libraries.
  add_library(gb_mpi OBJECT mpi/main.cpp mpi/mpi_communicator.cpp viewer/viewer_absent.cpp)
  greenbrot_expose(gb_mpi ${CMAKE_CURRENT_SOURCE_DIR}/mpi)
  target_link_libraries(gb_mpi PUBLIC gb_cli MPI::MPI_CXX PRIVATE gb_options)
  add_executable(greenbrot-mpi)
  add_dependencies(programs greenbrot-mpi)
  target_link_libraries(greenbrot-mpi PRIVATE gb_mpi gb_cuda gb_cuda_runtime)
  set_target_properties(greenbrot-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

if(GREENBROT_PYTHON)
  include(${PROJECT_SOURCE_DIR}/cmake/python.cmake)
endif()
