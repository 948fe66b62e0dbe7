# The Python package's compiled module. The whole package can be imported from python/ in the build folder.

greenbrot_module(python USES gb_cli EXCEPT "module.cpp")
target_compile_options(gb_python PRIVATE $<${is_gnu_like}:-O1>)

# With the window's libraries, a server that has no X11 could not import it.
add_library(gb_no_window OBJECT viewer/viewer_absent.cpp)
target_link_libraries(gb_no_window PRIVATE gb_viewer gb_options)
if(GREENBROT_VIEWER)
  target_compile_definitions(gb_no_window PRIVATE GB_WHY_NO_WINDOW="the viewer needs the library libX11, which is not installed")
endif()

# nanobind reads what FindPython leaves in the folder's variables.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
nanobind_build_library(nanobind-static AS_SYSINCLUDE)
add_library(gb_binding OBJECT python/module.cpp)
target_compile_definitions(gb_binding PRIVATE NB_DOMAIN=greenbrot)
target_compile_options(gb_binding PRIVATE $<${is_gnu_like}:-O1>)
target_link_libraries(gb_binding PUBLIC gb_python nanobind-static PRIVATE gb_options)

# The package in `folder`, with that CUDA runtime.
function(greenbrot_package target folder runtime)
  add_library(${target} MODULE)
  nanobind_extension(${target})
  nanobind_link_options(${target})
  target_link_libraries(${target} PRIVATE gb_no_window gb_binding gb_cuda ${runtime})
  # Another package's CUDA runtime must not be taken for ours.
  target_link_options(${target} PRIVATE LINKER:--as-needed LINKER:--exclude-libs,ALL)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME _engine LIBRARY_OUTPUT_DIRECTORY ${folder}/greenbrot)
  file(MAKE_DIRECTORY ${folder}/greenbrot)
  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/python/greenbrot/*.py)
  foreach(source IN LISTS sources)
    cmake_path(GET source FILENAME name)
    file(CREATE_LINK ${source} ${folder}/greenbrot/${name} SYMBOLIC)
  endforeach()
endfunction()

greenbrot_package(engine ${PROJECT_BINARY_DIR}/python gb_cuda_runtime)
