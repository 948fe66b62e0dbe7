# One libFuzzer program for each reader. scripts/fuzz builds and runs them.

add_library(gb_fuzz_readers OBJECT readers.cpp)
target_include_directories(gb_fuzz_readers PUBLIC ..)
target_link_libraries(gb_fuzz_readers PUBLIC gb_recording PkgConfig::zstd)

foreach(reader formula scene script kfr par xpf f3 palette paste link checkpoint)
  add_executable(fuzz-${reader} entry.cpp)
  target_compile_definitions(fuzz-${reader} PRIVATE GB_READER="${reader}")
  target_link_libraries(fuzz-${reader} PRIVATE gb_fuzz_readers gb_cuda)
  target_link_options(fuzz-${reader} PRIVATE -fsanitize=fuzzer)
endforeach()
