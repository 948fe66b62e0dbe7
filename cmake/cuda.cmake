# Enables CUDA if nvcc is there, and sets GREENBROT_HAS_CUDA.

set(GREENBROT_HAS_CUDA OFF)
if(GREENBROT_CUDA)
  find_program(CMAKE_CUDA_COMPILER nvcc HINTS ENV CUDA_PATH PATHS /usr/local/cuda PATH_SUFFIXES bin)
endif()
if(NOT GREENBROT_CUDA OR NOT CMAKE_CUDA_COMPILER)
  message(STATUS "Building without CUDA")
  return()
endif()

execute_process(COMMAND ${CMAKE_CUDA_COMPILER} --version OUTPUT_VARIABLE version)
if(NOT version MATCHES "release ([0-9.]+)" OR CMAKE_MATCH_1 VERSION_LESS 12)
  message(STATUS "Building without CUDA: C++20 needs nvcc 12 or later")
  return()
endif()

if(NOT DEFINED CMAKE_CUDA_ARCHITECTURES)
  # Code for each generation since Turing that this nvcc knows. Later cards compile the PTX of the newest.
  execute_process(COMMAND ${CMAKE_CUDA_COMPILER} --list-gpu-arch OUTPUT_VARIABLE known)
  foreach(architecture 75 80 86 90 100 120)
    if(known MATCHES "compute_${architecture}\n")
      list(APPEND CMAKE_CUDA_ARCHITECTURES ${architecture}-real)
      set(newest ${architecture})
    endif()
  endforeach()
  list(APPEND CMAKE_CUDA_ARCHITECTURES ${newest}-virtual)
  set(CMAKE_CUDA_ARCHITECTURES ${CMAKE_CUDA_ARCHITECTURES} CACHE STRING "CUDA architectures")
endif()

# CMake 3.25 knows no C++20 for CUDA. Without -fmad, nvcc rounds as the host does.
set(GREENBROT_NVCC_FLAGS -std=c++20 -fmad=false)
if(GREENBROT_STRICT)
  list(APPEND GREENBROT_NVCC_FLAGS -Werror=all-warnings)
endif()
set(CMAKE_CUDA_STANDARD 17)
enable_language(CUDA)
# Otherwise CMake would pass a -std of its own as well.
set(CMAKE_CUDA17_STANDARD_COMPILE_OPTION "")
set(CMAKE_CUDA17_EXTENSION_COMPILE_OPTION "")
find_package(CUDAToolkit REQUIRED)
set(GREENBROT_HAS_CUDA ON)
