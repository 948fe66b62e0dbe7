cmake_minimum_required(VERSION 3.25)
project(greenbrot VERSION 0.1.0 DESCRIPTION "Buddhabrots and Green Fractals" LANGUAGES C CXX)

option(GREENBROT_CUDA "Use CUDA if nvcc is found" ON)
option(GREENBROT_MPI "Build greenbrot-mpi if MPI is found" ON)
option(GREENBROT_VIEWER "Build the window" ON)
option(GREENBROT_TESTS "Build the tests" OFF)
option(GREENBROT_STRICT "Treat warnings as errors" OFF)
set(GREENBROT_SANITIZE "" CACHE STRING "Sanitizers for the whole build, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_program(GREENBROT_CCACHE ccache)
if(GREENBROT_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  foreach(language C CXX CUDA)
    set(CMAKE_${language}_COMPILER_LAUNCHER ${GREENBROT_CCACHE})
  endforeach()
endif()

include(cmake/modules.cmake)
include(cmake/cuda.cmake)

add_subdirectory(third_party)
add_subdirectory(src)

include(cmake/install.cmake)

if(GREENBROT_SANITIZE MATCHES fuzzer)
  add_subdirectory(tests/fuzz)
endif()

if(GREENBROT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
