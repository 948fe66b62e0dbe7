# The C++ tests, and the emulated programs. tests/program holds pytest tests of the built programs.

if(GREENBROT_HAS_CUDA)
  file(GLOB interpreter_sources CONFIGURE_DEPENDS ptx/*.cpp)
  list(FILTER interpreter_sources EXCLUDE REGEX "_test.cpp$")
  add_library(gb_ptx STATIC ${interpreter_sources})
  target_include_directories(gb_ptx PUBLIC .)
  # It runs an instruction for all lanes in the host's vectors, and never leaves this machine.
  target_compile_options(gb_ptx PRIVATE -march=native -ftree-vectorize -fvect-cost-model=dynamic -fno-trapping-math
    -fno-math-errno -ffp-contract=off -fno-strict-aliasing -fno-sanitize=all -Wall -Wextra)

  file(GLOB stand_in_sources CONFIGURE_DEPENDS cuda_stand_in/*.cpp)
  list(FILTER stand_in_sources EXCLUDE REGEX "_test.cpp$")
  add_library(gb_stand_in OBJECT ${stand_in_sources})
  target_include_directories(gb_stand_in SYSTEM PUBLIC ${CUDAToolkit_INCLUDE_DIRS})
  target_compile_options(gb_stand_in PRIVATE -O1 -Wall -Wextra)
  target_link_libraries(gb_stand_in PUBLIC gb_ptx glad fmt::fmt)
  greenbrot_unity(gb_ptx 0)
  greenbrot_unity(gb_stand_in 0)

  add_executable(greenbrot-emulated)
  target_link_libraries(greenbrot-emulated PRIVATE gb_main gb_cuda gb_stand_in)
  if(GREENBROT_HAS_MPI)
    add_executable(greenbrot-mpi-emulated)
    target_link_libraries(greenbrot-mpi-emulated PRIVATE gb_mpi gb_cuda gb_stand_in)
  endif()
  if(GREENBROT_PYTHON)
    greenbrot_package(engine-emulated ${CMAKE_CURRENT_BINARY_DIR}/python gb_stand_in)
  endif()
endif()

include(GoogleTest)

function(test_objects name)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  add_library(${name} OBJECT ${sources})
  target_include_directories(${name} PRIVATE .)
  target_compile_definitions(${name} PRIVATE GB_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(${name} PRIVATE -O0 -ffp-contract=off -Wall -Wextra -Wno-sign-compare $<$<BOOL:${MINGW}>:-Wa,-mbig-obj>)
  target_link_libraries(${name} PUBLIC gb_viewer gb_fit gb_bench gb_opengl hwy::hwy PkgConfig::zstd GTest::gmock GTest::gtest_main)
  greenbrot_unity(${name} 0)
endfunction()

function(test_program name filter)
  add_executable(${name})
  target_link_libraries(${name} PRIVATE ${ARGN})
  string(REPLACE "-tests" "/" prefix ${name})
  gtest_discover_tests(${name} TEST_PREFIX ${prefix} TEST_FILTER ${filter} NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST
    DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 3600)
endfunction()

test_objects(gb_unit_tests base/*.cpp formula/*.cpp kernels/*.cpp scene/*.cpp sampling/*.cpp develop/*.cpp
  advice/*.cpp fit/*.cpp bench/*.cpp animation/*.cpp sound/*.cpp session/*.cpp scene_io/*.cpp recording/*.cpp fuzz/readers.cpp fuzz/*_test.cpp viewer/*.cpp)
test_objects(gb_backend_tests support/*.cpp backend/*.cpp)
test_program(unit-tests * gb_unit_tests gb_cuda gb_cuda_runtime)

# It stands in for ffmpeg, to show what a child process is given.
add_executable(echo-arguments base/child/echo_arguments.cpp)
target_link_libraries(echo-arguments PRIVATE gb_base)
add_dependencies(unit-tests echo-arguments)
set(echo $<TARGET_FILE:echo-arguments>)
if(NOT WIN32)
  list(PREPEND echo ${CMAKE_CROSSCOMPILING_EMULATOR})
endif()
list(JOIN echo [[","]] echo)
target_compile_definitions(gb_unit_tests PRIVATE GB_ECHO="${echo}")

if(GREENBROT_HAS_CUDA)
  test_objects(gb_stand_in_tests cuda_stand_in/*_test.cpp ptx/*_test.cpp)
  test_program(backend-tests * gb_backend_tests gb_stand_in_tests gb_cuda gb_stand_in)
  # The same tests on a real card. They skip where there is none.
  test_program(hardware-tests */cuda gb_backend_tests gb_cuda gb_cuda_runtime)
else()
  test_program(backend-tests * gb_backend_tests gb_cuda)
endif()
