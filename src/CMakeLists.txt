# Each module may include only from those that it names here, all of which stand above it.

add_library(gb_kernels INTERFACE)
greenbrot_expose(gb_kernels ${PROJECT_SOURCE_DIR}/kernels)

greenbrot_module(base USES fmt::fmt Threads::Threads PRIVATELY ${CMAKE_DL_LIBS})
greenbrot_module(formula USES gb_base gb_kernels)
greenbrot_module(scene USES gb_formula)
greenbrot_module(animation USES gb_scene)
greenbrot_module(sampling USES gb_scene)
greenbrot_module(film USES gb_scene)
greenbrot_module(opengl USES gb_base glad)
greenbrot_module(backend USES gb_sampling gb_film PRIVATELY gb_opengl hwy::hwy EXCEPT "cuda/")
greenbrot_module(render USES gb_backend)
greenbrot_module(io USES gb_render
  PRIVATELY tomlplusplus::tomlplusplus PNG::PNG ZLIB::ZLIB GIF::GIF PkgConfig::openexr PkgConfig::stb PkgConfig::zstd)
greenbrot_module(recording USES gb_io gb_animation)
greenbrot_module(farm USES gb_recording)
if(GREENBROT_VIEWER)
  greenbrot_module(viewer USES gb_recording glm::glm PRIVATELY gb_opengl imgui_glue EXCEPT "viewer_absent")
  greenbrot_embed(gb_viewer embeddedFonts ${GREENBROT_FONT})
else()
  greenbrot_module(viewer USES gb_recording ONLY viewer_absent.cpp)
endif()
greenbrot_module(bench USES gb_scene)
greenbrot_module(cli USES gb_farm gb_viewer gb_bench PRIVATELY CLI11::CLI11 EXCEPT "main.cpp")
target_compile_definitions(gb_cli PRIVATE GB_VERSION="${PROJECT_VERSION}")

# The compiler is left to vectorise the loops over rows and over samples.
target_compile_options(gb_film PRIVATE -ftree-vectorize)
target_compile_options(gb_io PRIVATE -ftree-vectorize)
set_source_files_properties(backend/cpu/vector_kernels.cpp PROPERTIES COMPILE_OPTIONS -ftree-vectorize SKIP_UNITY_BUILD_INCLUSION ON)
# GCC would copy vectors in 16-byte pieces, and reading one whole after that stalls the processor.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-mmove-max=512 GREENBROT_HAS_MOVE_MAX)
if(GREENBROT_HAS_MOVE_MAX)
  set_property(SOURCE backend/cpu/vector_kernels.cpp APPEND PROPERTY COMPILE_OPTIONS -mmove-max=512 -mstore-max=512)
endif()
set_source_files_properties(cli/arguments.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)

file(GLOB scenes CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/scenes/*.toml)
greenbrot_embed(gb_io embeddedScenes ${scenes})
file(GLOB_RECURSE kernels CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/* ${PROJECT_SOURCE_DIR}/kernels/*)
list(FILTER kernels EXCLUDE REGEX "\\.cu$")
greenbrot_embed(gb_base embeddedKernels ${kernels})

# gb_backend leaves the CUDA functions undefined. A program links gb_cuda and a runtime: NVIDIA's, or the tests'.
add_library(gb_cuda_runtime INTERFACE)
if(GREENBROT_HAS_CUDA)
  file(GLOB cuda_sources CONFIGURE_DEPENDS backend/cuda/*.cpp ${PROJECT_SOURCE_DIR}/kernels/gpu/*.cu)
  list(FILTER cuda_sources EXCLUDE REGEX "cuda_absent.cpp$")
  add_library(gb_cuda OBJECT ${cuda_sources})
  set_target_properties(gb_cuda PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(gb_cuda PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:${GREENBROT_NVCC_FLAGS}>")
  target_compile_definitions(gb_cuda PRIVATE GB_CUDA_LIBRARIES="${CUDAToolkit_LIBRARY_DIR}")
  target_include_directories(gb_cuda SYSTEM PUBLIC ${CUDAToolkit_INCLUDE_DIRS})
  # Linked statically, the runtime lets the program start where there is no driver.
  target_link_libraries(gb_cuda_runtime INTERFACE CUDA::cudart_static)
else()
  add_library(gb_cuda OBJECT backend/cuda/cuda_absent.cpp)
endif()
target_link_libraries(gb_cuda PUBLIC gb_backend PRIVATE gb_options)

add_library(gb_main OBJECT cli/main.cpp)
target_link_libraries(gb_main PUBLIC gb_cli PRIVATE gb_options)

add_executable(greenbrot)
target_link_libraries(greenbrot PRIVATE gb_main gb_cuda gb_cuda_runtime)
set_target_properties(greenbrot PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_custom_target(programs DEPENDS greenbrot)

if(GREENBROT_HAS_MPI)
  # The stand-in for the window keeps a cluster's program free of the window's libraries.
  add_library(gb_mpi OBJECT mpi/main.cpp mpi/mpi_team.cpp viewer/viewer_absent.cpp)
  greenbrot_expose(gb_mpi ${CMAKE_CURRENT_SOURCE_DIR}/mpi)
  target_link_libraries(gb_mpi PUBLIC gb_cli MPI::MPI_CXX PRIVATE gb_options)
  add_executable(greenbrot-mpi)
  add_dependencies(programs greenbrot-mpi)
  target_link_libraries(greenbrot-mpi PRIVATE gb_mpi gb_cuda gb_cuda_runtime)
  set_target_properties(greenbrot-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()
