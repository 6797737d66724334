#include <filesystem>

#include "lgrass/generate.hpp"
#include "support/checks.hpp"

namespace lgrass::test {
namespace {

namespace fs = std::filesystem;

constexpr std::array<Format, 7> kWholeFormats{Format::mtx,   Format::contest, Format::laplacian,
                                              Format::edges, Format::csv,     Format::metis,
                                              Format::dimacs};

TEST(Write, EachFormatHasItsBytes) {
  const GraphFile file = read_text("1 2 0.5\n3 2 100000\n");
  const std::string banner = "%%MatrixMarket matrix coordinate real ";
  EXPECT_EQ(written_as(file, Format::pairs), "1 2\n2 3\n");
  EXPECT_EQ(written_as(file, Format::edges), "1 2 0.5\n2 3 100000\n");
  EXPECT_EQ(written_as(file, Format::csv), "source,target,weight\n1,2,0.5\n2,3,100000\n");
  EXPECT_EQ(written_as(file, Format::mtx), banner + "symmetric\n3 3 2\n2 1 0.5\n3 2 100000\n");
  EXPECT_EQ(written_as(file, Format::contest),
            banner + "general\n3 3 4\n2 1 0.5\n1 2 0.5\n3 2 100000\n2 3 100000\n");
  EXPECT_EQ(
      written_as(file, Format::laplacian),
      banner + "symmetric\n3 3 5\n1 1 0.5\n2 2 100000.5\n3 3 100000\n2 1 -0.5\n3 2 -100000\n");
  EXPECT_EQ(written_as(file, Format::metis), "3 2 001\n2 0.5\n1 0.5 3 100000\n2 100000\n");
  EXPECT_EQ(written_as(file, Format::dimacs),
            "p sp 3 4\na 1 2 0.5\na 2 1 0.5\na 2 3 100000\na 3 2 100000\n");
}

TEST(Write, WeightsReadBackToTheSameBits) {
  GraphFile file;
  file.graph = generate({Family::random, 300, 0, Weights::wide});
  for (const Format format : kWholeFormats) {
    EXPECT_TRUE(edges_of(read_text(written_as(file, format))) == edges_of(file))
        << to_string(format);
  }
}

TEST(Write, AwkwardLabelsReadBackTheSame) {
  const GraphFile file = read_text(
      "source,target,weight\n\"a b\",\"c,d\",1\n\"#e\",\"f\"\"g\",2\n=1+1,''=x,3\n\"h\ni\",\" j "
      "\",4\n"
      "@k,-5,5\n\"l;m\",n\\o,6\n\"%\",{p},7\n");
  for (const Format format : kWholeFormats) {
    EXPECT_EQ(edges_of(read_text(written_as(file, format))), edges_of(file)) << to_string(format);
  }
  EXPECT_TRUE(mentions(written_as(file, Format::csv), {"'=1+1", "'@k", "\n-5,"}));
}

TEST(Write, ALaplacianKeepsTheExcessOfTheDiagonal) {
  const std::string matrix =
      "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 5\n2 2 2\n2 1 -2\n";
  EXPECT_EQ(written_as(read_text(matrix), Format::automatic), matrix);
}

TEST(Write, TheFormatFollowsTheNameAndOtherwiseTheInput) {
  const ScratchFolder folder;
  const GraphFile file = read_text("source;target\na;b\n");
  const std::vector<EdgeId> edges{0};
  EXPECT_EQ(write_graph(folder / "x.graph.gz", file, edges).format, Format::metis);
  EXPECT_EQ(read_graph(folder / "x.graph.gz").info.containers, std::vector<std::string>{"gzip"});
  write_graph(folder / "x.out", file, edges);
  EXPECT_EQ(contents_of(folder / "x.out"), "source;target\na;b\n");
  write_graph(folder / "x.tsv", file, edges);
  EXPECT_EQ(contents_of(folder / "x.tsv"), "source\ttarget\na\tb\n");
  EXPECT_THROW(write_graph(folder / "x", file, std::vector<EdgeId>{0, 0}), OptionError);
}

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
