# For a browser. scripts/run-web puts Emscripten on the PATH.

find_program(GREENBROT_EMCC emcc REQUIRED NO_CMAKE_FIND_ROOT_PATH)
file(REAL_PATH ${GREENBROT_EMCC} emcc)
cmake_path(GET emcc PARENT_PATH emscripten)
include(${emscripten}/cmake/Modules/Platform/Emscripten.cmake)

set(features "-pthread -msimd128 -fwasm-exceptions")
set(CMAKE_C_FLAGS_INIT ${features})
# The library has std::jthread only as an experiment, and this fmt's checks of formats are not constant to this clang.
set(CMAKE_CXX_FLAGS_INIT "${features} -fexperimental-library -DFMT_CONSTEVAL=")
# The system's libraries are for another CPU, so all are fetched.
set(ENV{PKG_CONFIG_LIBDIR} ${CMAKE_BINARY_DIR}/nothing)
