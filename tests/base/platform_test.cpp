#include "base/platform.h"

#include "base/child_process.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

TEST(ChildProcess, GetsEachArgumentAsItIs) {
  const std::vector<std::string> words{GB_ECHO,  "a b",           "",     R"("q")", R"(c:\d e\)",
                                       R"(\\")", "%PATH% & $x ^", "é日本"};
  ChildProcess child(words);
  EXPECT_TRUE(child.feed("fed\n"));
  const ChildProcess::Outcome outcome = child.finish();
  EXPECT_EQ(outcome.messages, R"(<a b><><"q"><c:\d e\><\\"><%PATH% & $x ^><é日本>fed)");
  EXPECT_EQ(outcome.failure, "exit status 7");
}

TEST(Files, OneWithANameInAnyScriptIsReplacedWhole) {
  const std::string name = "é 日本🌀 " + std::to_string(processId());
  const Path path = Path(testing::TempDir()) / name;
  writeTextFile(path, "old\n");
  {
    AtomicFile abandoned(path);
    abandoned.write("half");
  }
  EXPECT_EQ(readSmallFile(path), "old\n");
  writeTextFile(path, "new\r\n\x1a.");
  EXPECT_EQ(readSmallFile(path), "new\r\n\x1a.");
  EXPECT_EQ(path.filename().u16string().substr(0, 6), u"é 日本🌀");
  EXPECT_EQ(path.filename().string(), name);
  std::filesystem::remove(path);
}

TEST(Platform, KnowsThisProcessAndItsMemory) {
  EXPECT_TRUE(processIsRunning(processId()));
  EXPECT_FALSE(processIsRunning(0x7ffffff0));
  EXPECT_GT(memoryLimitBytes(), 100'000'000);
  EXPECT_TRUE(configurationFolder().is_absolute());
}

#ifndef _WIN32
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
#endif

}  // namespace
}  // namespace gb::test
