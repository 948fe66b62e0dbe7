# The page's program. `cmake --install` makes the site of it.

add_executable(greenbrot viewer/main_web.cpp)
target_link_libraries(greenbrot PRIVATE gb_viewer gb_opengl imgui_glue gb_options)
set(library ${PROJECT_SOURCE_DIR}/web/library.js)
set_target_properties(greenbrot PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} LINK_DEPENDS ${library})
target_link_options(greenbrot PRIVATE "SHELL:--js-library ${library}"
  -sMODULARIZE -sEXPORT_ES6 -sENVIRONMENT=web,worker -sEXPORTED_RUNTIME_METHODS=FS,ENV,ccall -sFORCE_FILESYSTEM
  # main() runs on a thread of its own, and draws from there.
  -sPROXY_TO_PTHREAD -sOFFSCREENCANVAS_SUPPORT -sMIN_WEBGL_VERSION=2 -sMAX_WEBGL_VERSION=2 -sGL_ENABLE_GET_PROC_ADDRESS
  -sPTHREAD_POOL_SIZE=3 -sPTHREAD_POOL_SIZE_STRICT=0 -sSTACK_SIZE=8MB -sDEFAULT_PTHREAD_STACK_SIZE=2MB
  -sALLOW_MEMORY_GROWTH -sINITIAL_MEMORY=128MB -sMAXIMUM_MEMORY=2GB -Wno-pthreads-mem-growth -Wno-version-check)
