#include "base/platform.h"

#include "support/scenes.h"

namespace gb::test {
namespace {

TEST(ContainerCap, IsTheLeastOnTheWayToTheProcessesGroup) {
  const Path mount = Path(testing::TempDir()) / ("groups-" + std::to_string(processId()));
  for (const auto& [name, text] :
       {std::pair("list", "5:cpu:/other\n4:memory:/old\n0::/job/step\n"), std::pair("memory.max", "max\n"),
        std::pair("job/memory.max", "3000\n"), std::pair("job/step/memory.max", "5000\n"),
        std::pair("other/memory.max", "10\n"), std::pair("memory/old/memory.limit_in_bytes", "4000\n")}) {
    std::filesystem::create_directories((mount / name).parent_path());
    writeTextFile(mount / name, text);
  }
  EXPECT_EQ(containerCap(mount / "list", mount), 3000);
  std::filesystem::remove_all(mount / "job");
  EXPECT_EQ(containerCap(mount / "list", mount), 4000);
  EXPECT_EQ(containerCap(mount / "missing", mount), UINT64_MAX);
  std::filesystem::remove_all(mount);
}

}  // namespace
}  // namespace gb::test
