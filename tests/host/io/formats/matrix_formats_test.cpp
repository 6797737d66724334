// The formats that number their nodes: Matrix Market, METIS and DIMACS.
#include "support/checks.hpp"

namespace lgrass::test {
namespace {

std::string mm(const std::string& rest) { return "%%MatrixMarket matrix coordinate " + rest; }

TEST(MatrixMarket, EveryFormGivesTheSameGraph) {
  for (const std::string& text : {
           mm("real symmetric\n3 3 2\n2 1 5\n3 2 2\n"),
           mm("integer general\n% a note\n\n 3  3 4\n2 1 5\n1 2 5\n\n3\t2 +2\n2 3 2"),
           mm("real hermitian\r\n3 3 2\r\n2 1 5.0D0\r\n3 2 .2e1\r\n"),
           mm("real symmetric\r3 2\r1 2 5\r2 3 2\r"),
           std::string(
               "%%MATRIXMARKET Matrix ARRAY Real General\n3 3\n0\n5\n0\n5\n0\n2\n0\n2\n0\n"),
           std::string("%%MatrixMarket matrix array real symmetric\n3 3\n5\n-5\n0\n7\n-2\n2\n"),
           std::string("% the contest's form\n3 3 4\n2 1 5\n1 2 5\n3 2 2\n2 3 2\n"),
           std::string("3 2 1\n2 5\n1 5 3 2\n2 2\n"),
           std::string(
               "% sizes, two weights\n3 2 111 2\n1 1 1 2 5\n% note\n1 1 1 1 5 3 2\n1 1 1 2 2"),
           std::string("c roads\np sp 3 4\na 1 2 5\na 2 1 5\nc more\na 2 3 2\na 3 2 2\n"),
       }) {
    EXPECT_EQ(edges_of(read_text(text)), "1-2:5 2-3:2") << text;
  }
}

TEST(MatrixMarket, KeepsIsolatedNodesAndWeighsAPatternOne) {
  const GraphFile file = read_text(mm("pattern general\n5 5 3\n1 2\n1 2\n4 4\n"));
  EXPECT_EQ(edges_of(file), "1-2:1");
  EXPECT_EQ(file.graph.node_count(), 5U);
}

TEST(MatrixMarket, TellsTheKindOfMatrixByItsSigns) {
  const auto kind = [](const char* body) {
    return read_text(mm("real symmetric\n") + body).graph.summary().kind;
  };
  EXPECT_EQ(kind("3 3 2\n2 1 1\n3 2 1\n"), InputKind::adjacency_matrix);
  EXPECT_EQ(kind("3 3 2\n2 1 -1\n3 2 -1\n"), InputKind::laplacian);
  EXPECT_EQ(kind("3 3 5\n1 1 2\n2 2 2\n3 3 2\n2 1 -1\n3 2 1\n"), InputKind::mixed_sign_matrix);
  EXPECT_TRUE(mentions(refusal_of(mm("real symmetric\n3 3 2\n2 1 1\n3 2 -1\n")),
                       {"input:4:", "--negative"}));
  EXPECT_TRUE(
      mentions(refusal_of(mm("real skew-symmetric\n2 2 1\n2 1 1\n")), {"input:3:", "--negative"}));
}

TEST(MatrixMarket, RefusesALaplacianWhoseTwoHalvesDiffer) {
  EXPECT_TRUE(mentions(
      refusal_of(
          mm("real general\n3 3 7\n1 1 1\n2 2 1\n3 3 1\n2 1 -1\n1 2 -0.5\n3 2 -0.5\n2 3 -1\n")),
      {"input:6:", "(1, 2)", "0.5", "--symmetrize"}));
}

TEST(MatrixMarket, NamesTheLineAndTheCause) {
  const std::string padding =
      "%" + std::string(100, ' ') + "so that the line is tried as a plain one\n";
  const auto entry = [&](const char* line) {
    return refusal_of(mm("real general\n3 3 1\n") + line + padding);
  };
  EXPECT_TRUE(mentions(entry("0 1 1\n"), {"input:3:", "row index '0'", "1 to 3"}));
  EXPECT_TRUE(mentions(entry("1 4 1\n"), {"input:3:", "column index '4'"}));
  EXPECT_TRUE(mentions(entry("18446744073709551617 2 1\n"), {"out of range"}));
  EXPECT_TRUE(mentions(entry("1.5 2 1\n"), {"whole number"}));
  EXPECT_TRUE(mentions(entry("1 2\n"), {"input:3:", "weight is missing"}));
  EXPECT_TRUE(mentions(entry("1 2 nan\n"), {"input:3:", "NaN"}));
  EXPECT_TRUE(mentions(entry("1 2 -inf\n"), {"infinite"}));
  EXPECT_TRUE(mentions(entry("1 2 1e999\n"), {"range"}));
  EXPECT_TRUE(mentions(entry("1 2 1e-999\n"), {"range"}));
  EXPECT_TRUE(mentions(entry("1 2 0x10\n"), {"not a number"}));
  EXPECT_TRUE(mentions(entry("1 2 3 4\n"), {"unexpected '4'"}));
  EXPECT_TRUE(mentions(refusal_of(mm("real symmetric\n4 4 5\n2 1 1\n3 2 1\n")),
                       {"input:2:", "5 entries", "2 were"}));
  EXPECT_TRUE(
      mentions(refusal_of(mm("real general\n3 3 1\n2 1 1\n3 2 1\n")), {"1 entry", "2 were"}));
  EXPECT_TRUE(mentions(refusal_of(mm("complex general\n1 1 0\n")), {"input:1:", "complex"}));
  EXPECT_TRUE(mentions(refusal_of(mm("real general\n3 4 0\n")), {"3 x 4", "square"}));
  EXPECT_TRUE(mentions(refusal_of(mm("real general\n")), {"size line"}));
}

TEST(Headers, AllocateNothingOnTheirWordAlone) {
  EXPECT_TRUE(mentions(refusal_of(mm("real general\n2000000000 2000000000 0\n")), {"limit"}));
  EXPECT_TRUE(mentions(refusal_of(mm("real general\n900000000 900000000 1\n1 2 1\n")), {"limit"}));
  EXPECT_TRUE(mentions(refusal_of(mm("real general\n3 3 1000000000000\n")), {"but 0 were found"}));
  EXPECT_TRUE(mentions(refusal_of("%%MatrixMarket matrix array real general\n900000 900000\n1\n"),
                       {"1 was"}));
  EXPECT_TRUE(mentions(refusal_of("p sp 900000000 1\na 1 2 1\n"), {"limit"}));
  EXPECT_TRUE(
      mentions(refusal_of("900000000 1\n2\n1\n", {}, "x.graph"), {"900000000 nodes", "2 lines"}));
}

TEST(Metis, HonoursNodeWeightsAndBlankLines) {
  EXPECT_EQ(edges_of(read_text("3 2 10\n7 2\n1 1 3\n3 2\n")), "1-2:1 2-3:1");
  const GraphFile file = read_text("4 1\n3\n\n1\n\n");
  EXPECT_EQ(edges_of(file), "1-3:1");
  EXPECT_EQ(file.graph.node_count(), 4U);
}

TEST(Metis, RefusesDamage) {
  const auto refusal = [](const char* text) { return refusal_of(text, {}, "x.graph"); };
  EXPECT_TRUE(mentions(refusal_of("4 2\n2\n3\n4\n1\n"), {"input:2:", "(1, 2)", "no reverse"}));
  EXPECT_TRUE(mentions(refusal("2 1\n0\n1\n"), {"x.graph:2:", "'0'", "1 to 2"}));
  EXPECT_TRUE(mentions(refusal("2 2\n2\n1\n"), {"x.graph:1:", "2 edges", "2 neighbours"}));
  EXPECT_TRUE(mentions(refusal("2 1\n2\n1\n1\n"), {"x.graph:4:", "more lines"}));
  EXPECT_TRUE(mentions(refusal("2 1 1\n2 3\n1\n"), {"x.graph:3:", "weight is missing"}));
  EXPECT_TRUE(mentions(refusal("2 1 2\n2\n1\n"), {"format code"}));
}

TEST(Metis, AFileThatIsAlsoAnEdgeListNeedsANameOrAFlag) {
  const std::string triangle = "3 3\n2 3\n1 3\n1 2\n";
  EXPECT_TRUE(mentions(refusal_of(triangle), {"--from metis", "--from edges"}));
  EXPECT_EQ(read_text(triangle, {}, "x.graph").info.format, Format::metis);
  EXPECT_EQ(read_text(triangle, {}, "x.edges").info.format, Format::edges);
}

TEST(Dimacs, ReadsEdgesAndChecksThem) {
  EXPECT_EQ(edges_of(read_text("p edge 3 2\nn 1 4\ne 1 2\ne 3 2\n")), "1-2:1 2-3:1");
  EXPECT_TRUE(mentions(refusal_of("p sp 3 2\na 1 2 1\n"), {"input:1:", "2 entries", "1 was"}));
  EXPECT_TRUE(mentions(refusal_of("p sp 3 1\na 1 4 1\n"), {"input:2:", "'4'"}));
  EXPECT_TRUE(mentions(refusal_of("p max 3 1\na 1 2 1\n"), {"'max'"}));
}

}  // namespace
}  // namespace lgrass::test
