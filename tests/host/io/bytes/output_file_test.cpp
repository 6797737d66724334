#include <filesystem>

#include "support/checks.hpp"

namespace lgrass::test {
namespace {

namespace fs = std::filesystem;

TEST(OutputFile, ReplacesTheOldFileOnlyOnCommit) {
  const ScratchFolder folder;
  const std::string path = folder.write("out", "old");
  fs::permissions(path, fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("out", folder / "link");
  OutputFile(path).write("abandoned");
  EXPECT_EQ(contents_of(path), "old");
  OutputFile output(folder / "link");
  output.write("new");
  output.finish();
  EXPECT_EQ(contents_of(path), "old");
  output.commit();
  EXPECT_EQ(contents_of(path), "new");
  EXPECT_TRUE(fs::is_symlink(folder / "link"));
  EXPECT_EQ(fs::status(path).permissions(), fs::perms::owner_read | fs::perms::owner_write);
  EXPECT_EQ(folder.count_files(), 2U);
}

TEST(OutputFile, NamesTheFileAndTheCause) {
  EXPECT_TRUE(mentions(message_of<OutputError>([] { OutputFile("/dev/full").write("x"); }),
                       {"/dev/full", "No space"}));
  EXPECT_TRUE(mentions(message_of<OutputError>([] { OutputFile("/no/such/x").commit(); }),
                       {"/no/such/x", "No such"}));
}

}  // namespace
}  // namespace lgrass::test
