#include "fuzz/readers.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

TEST(FuzzCorpus, EveryInputIsReadOrRefused) {
  int inputs = 0;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(Path(GB_SOURCE_DIR) / "tests/fuzz/corpus")) {
    if (!entry.is_regular_file()) continue;
    EXPECT_NO_THROW(feedReader(entry.path().parent_path().filename().string(), readSmallFile(entry.path())))
        << entry.path();
    ++inputs;
  }
  EXPECT_GE(inputs, 5);
}

}  // namespace
}  // namespace gb::test
