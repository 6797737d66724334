#include "host/io/table/fields.hpp"
#include "host/runtime/random.hpp"
#include "lgrass/generate.hpp"
#include "support/checks.hpp"

namespace lgrass::test {
namespace {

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

GraphFile random_list(detail::Random& random, const std::vector<std::string>& labels) {
  // A few labels at a time, so that one kind can fill the list.
  std::vector<std::string> chosen(2 + random.below(4));
  for (std::string& label : chosen) label = labels[random.below(labels.size())];
  const bool weighted = random.below(2) == 0;
  std::string text = "first,second,weight\n";
  for (std::size_t i = 0; i < 2 * chosen.size(); ++i) {
    detail::append_field(text, chosen[random.below(chosen.size())], true);
    detail::append_field(text += ',', chosen[random.below(chosen.size())], true);
    text += weighted ? ",2\n" : "\n";
  }
  ReadOptions options;
  options.header = true;
  options.delimiter = ',';
  options.graph.symmetrize = Symmetrize::max;
  return read_text(text, options);
}

TEST(Write, AListReadsBackTheSameWhateverItsLabelsLookLike) {
  const std::vector<std::string> labels{"source",
                                        "target",
                                        "weight",
                                        "from",
                                        "to",
                                        "u",
                                        "v",
                                        "i",
                                        "j",
                                        "1",
                                        "2",
                                        "3",
                                        "0",
                                        "a;b",
                                        "c;d",
                                        "e,f",
                                        "g|h",
                                        "k\tl",
                                        "m n",
                                        "r1",
                                        "r 2 3 4",
                                        "p",
                                        "sp 1",
                                        "sep=x",
                                        "\ufeffbom",
                                        "\"q\"",
                                        "o\np",
                                        "NA",
                                        "{'w':",
                                        "=x",
                                        "%%MatrixMarket",
                                        "#",
                                        "BZh91AY&SY"};
  detail::Random random(5);
  for (int round = 0; round < 600; ++round) {
    const GraphFile file = random_list(random, labels);
    for (const Format format : {Format::edges, Format::csv}) {
      const std::string text = written_as(file, format);
      if (text.empty()) continue;
      ASSERT_EQ(refusal_of(text), "(accepted)") << text;
      ASSERT_EQ(labelled_edges(read_text(text)), labelled_edges(file)) << text;
    }
  }
}

TEST(Write, OnlyAListThatWouldBeMisreadIsMarked) {
  ReadOptions options;
  options.header = false;
  EXPECT_EQ(written_as(read_text("a b\nb c\n"), Format::pairs), "a b\nb c\n");
  EXPECT_EQ(written_as(read_text("i j\nk l\n", options), Format::pairs),
            "# lgrass-edges: no header follows\ni j\nk l\n");
}

TEST(Write, AListRefusesLabelsThatNameNoOneNode) {
  for (const std::string second : {"\"a\"", "\"\""}) {
    const GraphFile file = read_text(
        "%%MatrixMarket matrix coordinate pattern symmetric\n"
        "% lgrass-label 1 \"a\"\n% lgrass-label 2 " +
        second + "\n2 2 1\n2 1\n");
    EXPECT_TRUE(mentions(message_of<OutputError>([&] { written_as(file, Format::csv); }),
                         {"node 2", "label", "--to mtx"}));
  }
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

}  // namespace
}  // namespace lgrass::test
