# Writes OUTPUT, which defines FUNCTION of base/embedded.h to give FILES, named by their paths from ROOT.

set(entries "")
foreach(path IN LISTS FILES)
  file(RELATIVE_PATH name ${ROOT} ${path})
  if(name MATCHES "^\\.\\.")
    cmake_path(GET path FILENAME name)
  endif()
  file(SIZE ${path} size)
  file(READ ${path} bytes HEX)
  # MSVC takes a long string only in pieces.
  string(REPEAT "." 200 piece)
  string(REGEX REPLACE "(${piece})" "\\1\" \"" bytes "${bytes}")
  string(REGEX REPLACE "([0-9a-f][0-9a-f])" "\\\\x\\1" bytes "${bytes}")
  string(APPEND entries "      {\"${name}\", {\"${bytes}\", ${size}}},\n")
endforeach()

file(WRITE ${OUTPUT} "#include \"base/embedded.h\"

std::span<const gb::EmbeddedFile> gb::${FUNCTION}() {
  static constexpr EmbeddedFile kFiles[]{
${entries}  };
  return kFiles;
}
")
