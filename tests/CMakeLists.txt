# The C++ tests, and the emulated program. tests/program holds pytest tests of the built programs.

# The real CUDA back end, kernels included, compiled as C++ against the stand-in runtime.
function(emulated_cuda name)
  set(sources cuda_stand_in/runtime.cpp cuda_stand_in/warps.cpp cuda_stand_in/interop.cpp ${GREENBROT_CUDA_SOURCES})
  add_library(${name} OBJECT ${sources})
  target_include_directories(${name} PUBLIC cuda_stand_in)
  target_link_libraries(${name} PUBLIC gb_backend glad Boost::context PRIVATE gb_options)
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  # A native build makes fma one instruction. These programs never leave the machine.
  target_compile_options(${name} PRIVATE -march=native ${ARGN})
  target_link_options(${name} INTERFACE ${ARGN})
endfunction()

set(kernels ${GREENBROT_CUDA_SOURCES})
list(FILTER kernels INCLUDE REGEX "\\.cu$")
set_source_files_properties(${kernels} PROPERTIES LANGUAGE CXX SKIP_UNITY_BUILD_INCLUSION ON)
emulated_cuda(gb_cuda_emulated)

add_executable(greenbrot-emulated)
target_link_libraries(greenbrot-emulated PRIVATE gb_main gb_cuda_emulated)

if(GREENBROT_HAS_MPI)
  add_executable(greenbrot-mpi-emulated)
  target_link_libraries(greenbrot-mpi-emulated PRIVATE gb_mpi gb_cuda_emulated)
endif()

function(test_objects name)
  add_library(${name} OBJECT ${ARGN})
  target_include_directories(${name} PRIVATE . cuda_stand_in)
  target_compile_definitions(${name} PRIVATE GB_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(${name} PRIVATE -O0 -ffp-contract=off -Wall -Wextra -Wno-sign-compare)
  target_link_libraries(${name} PUBLIC gb_viewer hwy::hwy GTest::gmock GTest::gtest_main)
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()

file(GLOB unit_sources CONFIGURE_DEPENDS base/*.cpp formula/*.cpp kernels/*.cpp scene/*.cpp sampling/*.cpp film/*.cpp
  animation/*.cpp render/*.cpp io/*.cpp recording/*.cpp fuzz/readers.cpp fuzz/*_test.cpp viewer/*.cpp)
file(GLOB backend_sources CONFIGURE_DEPENDS support/*.cpp backend/*.cpp)
file(GLOB stand_in_sources CONFIGURE_DEPENDS cuda_stand_in/*_test.cpp)
test_objects(gb_unit_tests ${unit_sources})
test_objects(gb_backend_tests ${backend_sources})
test_objects(gb_stand_in_tests ${stand_in_sources})

function(test_program name filter)
  add_executable(${name})
  target_link_libraries(${name} PRIVATE ${ARGN})
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1 --gtest_filter=${filter})
  set_tests_properties(${name} PROPERTIES TIMEOUT 1500)
endfunction()

test_program(unit-tests * gb_unit_tests gb_cuda)
test_program(backend-tests * gb_backend_tests gb_stand_in_tests gb_cuda_emulated)

if(GREENBROT_HAS_CUDA)
  # The same tests on a real card. They skip where there is none.
  test_program(hardware-tests */cuda gb_backend_tests gb_cuda)
endif()

if(NOT GREENBROT_SANITIZE)
  # The kernels and their host code under ASan and UBSan, on the tests that are quick enough for that.
  emulated_cuda(gb_cuda_sanitized -O1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  test_program(sanitized-cuda-tests
    "StandIn.*:*/cuda-*EachReason*:*NoLaunchIsLong*:*Unbiased*:*DrawsTheClassic*:*Mirrors*:*Borders*"
    gb_backend_tests gb_stand_in_tests gb_cuda_sanitized)
endif()
