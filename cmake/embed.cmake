# Writes OUTPUT, which defines FUNCTION of base/embedded.h to give FILES, named by their paths from ROOT.

set(entries "")
foreach(path IN LISTS FILES)
  file(RELATIVE_PATH name ${ROOT} ${path})
  if(name MATCHES "^\\.\\.")
    cmake_path(GET path FILENAME name)
  endif()
  file(SIZE ${path} size)
  file(READ ${path} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND entries "      {\"${name}\", {\"${bytes}\", ${size}}},\n")
endforeach()

file(WRITE ${OUTPUT} "#include \"base/embedded.h\"

std::span<const gb::EmbeddedFile> gb::${FUNCTION}() {
  static constexpr EmbeddedFile kFiles[]{
${entries}  };
  return kFiles;
}
")
