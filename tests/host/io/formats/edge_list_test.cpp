#include "support/checks.hpp"

namespace lgrass::test {
namespace {

std::string read(const std::string& text, const ReadOptions& options = {}) {
  return edges_of(read_text(text, options));
}

ReadOptions columns(std::vector<std::string> names) {
  ReadOptions options;
  options.columns = std::move(names);
  return options;
}

std::string said_of(const std::string& text) {
  std::string all;
  for (const std::string& line : read_text(text).graph.summary().describe()) all += line + "\n";
  return all;
}

TEST(EdgeList, EveryVariationGivesTheSameGraph) {
  for (const char* text : {
           "1 2 0.5\n2 3 4\n1 3 2\n",
           "# SNAP\n# FromNodeId\tToNodeId\n1\t2\t0.5\n2\t3\t4\n1\t3\t2",
           "% sym positive\n% 3 3 3\n1 2  0.5 99\n2 3  4 99\n1 3  2 99\n",
           "1 2\t0.5\n2 3\t4\n1 3\t2\n",
           "1 2 0.5 # a note\n2 3 4\n1 3 2\n",
           "1,2,0.5\r\n2,3,4\r\n1,3,2\r\n\x1a",
           "1, 2, 0.5\r2, 3, 4\r1, 3, 2\r",
           "\xef\xbb\xbfSource,Target,Weight\n1,2,0.5\n\n,,\n2,3,4\n1,3,2\n",
           "weight,label,to,from\n0.5,x,2,1\n4,\"y,\nz\",3,2\n2,,3,1\n",
           ",source,target,weight\n0,1,2,0.5\n1,2,3,4\n2,1,3,2\n",
           ",0,1,2\n0,1,2,0.5\n1,2,3,4\n2,1,3,2\n3,3,1,2\n",
           "\"von\",\"nach\",\"x\"\n\"1\",1,2,0.5\n\"2\",2,3,4\n\"3\",1,3,2\n",
           "\"1\",\"2\",\"0,5\"\n\"2\",\"3\",\"4\"\n\"1\",\"3\",\"2\"\n",
           "sep=;\nvon;nach;Leitwert\n1;2;0,5\n2;3;4\n1;3;2,0\n",
           "1 2 0,5\n2 3 4,0\n1 3 2,0\n",
           "Grid of 2024, north;;\n;;\nFrom Bus;To Bus;Conductance (S)\n1;2;0,5\n2;3;4\n1;3;2\n",
           "My small network\nsource target weight\n1 2 0.5\n2 3 4\n1 3 2\n",
           "# weight source target\n0.5 1 2\n4 2 3\n2 1 3\n",
           "1 2 {'weight': 0.5}\n2 3 {'c': 'x', 'weight': 4}\n1 3 {'weight': np.float64(2.0)}\n",
           "1.000e+00 2.000e+00 5e-01\n2 3.0 4\n1 3 2\n",
           "Exported\tMonday\n1\t2\t0.5\n2\t3\t4\n1\t3\t2\n",
           "1|2|0.5\n2|3|4\n1|3|2\n",
       }) {
    ASSERT_EQ(refusal_of(text), "(accepted)") << text;
    EXPECT_EQ(read(text), "1-2:0.5 1-3:2 2-3:4") << text;
  }
}

TEST(EdgeList, ADelimiterInsideLabelsIsNotTheFiles) {
  EXPECT_EQ(read("a,\"b;c\"\na,\"d;e\"\n"), "a-b;c:1 a-d;e:1");
  EXPECT_EQ(read("a \"b,c\"\na \"d,e\"\n"), "a-b,c:1 a-d,e:1");
  EXPECT_EQ(read("from,to\na,b;c\na,d;e\n"), "a-b;c:1 a-d;e:1");
  EXPECT_EQ(read("from,to\nbus no 7 #1,x\n"), "bus no 7 #1-x:1");
}

TEST(EdgeList, NodesMayHaveTheNamesOfColumns) {
  const std::string flow = "source,target\nsource,a\na,target\n";
  EXPECT_EQ(read(flow), "a-source:1 a-target:1");
  EXPECT_TRUE(mentions(read_text(flow).info.notes[0], {"line 1", "options.header = false"}));
  EXPECT_EQ(read("u v w\nu a 2\na v 3\n"), "a-u:2 a-v:3");
  EXPECT_EQ(read("s u\ns v\nu v\nx y\n"), "s-u:1 s-v:1 u-v:1 x-y:1");
  EXPECT_EQ(read("a b\ni j\nx y\n"), "a-b:1 i-j:1 x-y:1");
  EXPECT_EQ(read("My graph\nfrom to\nx y\n"), "x-y:1");
}

TEST(EdgeList, SaysWhichRulesApplied) {
  EXPECT_EQ(read("1 2\n2 3\n3 1\n2 2\n"), read("1 2\n2 3\n3 1\n"));
  EXPECT_TRUE(mentions(said_of("1 2\n2 3\n3 1\n2 2\n"), {"1 self-loop", "weighs 1"}));
  EXPECT_TRUE(mentions(said_of("1 2\n2 1\n2 3\n3 1\n3 4\n4 1\n"), {"6 arcs became 5 edges"}));
  EXPECT_TRUE(
      mentions(said_of("1 2 1\n2 1 1\n2 1 1\n1 2 1\n"), {"2 repeats", "2 arcs became 1 edge"}));
  EXPECT_TRUE(mentions(said_of("1 2 1\n1 2 1\n2 3 0\n"), {"1 repeat", "1 zero weight"}));
}

TEST(Labels, IntegersOfAnySizeAreOrderedByValueAndOthersByBytes) {
  EXPECT_EQ(read("0 1\n1 2\n2 0\n"), "0-1:1 0-2:1 1-2:1");
  EXPECT_EQ(read("10 9\n123456789012345678901234567890 -20\n-3 007\n7 9\n"),
            "-3-007:1 7-9:1 9-10:1 -20-123456789012345678901234567890:1");
  EXPECT_EQ(read("9 10\nB a\n"), "10-9:1 B-a:1");
  EXPECT_EQ(read("New York,Los Angeles,2\n\"a \"\"b\"\"\",New York,3\n"),
            "Los Angeles-New York:2 New York-a \"b\":3");
}

TEST(Labels, TheOrderOfTheLinesAndTheThreadsChangeNothing) {
  std::string forward;
  std::string backward;
  constexpr int kLines = 40'000;
  const auto line = [](int i) {
    return "\"node\n" + std::to_string(i % 997) + "\"," + std::to_string(i % 1009) + ",0." +
           std::to_string(i) + "1\n";
  };
  for (int i = 0; i < kLines; ++i) {
    forward += line(i);
    backward += line(kLines - 1 - i);
  }
  ReadOptions options;
  options.graph.threads = 3;
  const std::string expected = read(forward, options);
  EXPECT_TRUE(mentions(refusal_of(forward + "a,b,c\n", options), {"input:80001:", "'c'"}));
  options.graph.threads = 1;
  EXPECT_TRUE(read(backward, options) == expected);
}

TEST(EdgeList, ColumnsAreChosenByNameOrNumber) {
  const std::string text = "line,a,b,km,volts\n7,x,y,2,3\n";
  EXPECT_TRUE(mentions(refusal_of(text), {"input:1:", "--columns"}));
  EXPECT_EQ(read(text, columns({"a", "B", "volts"})), "x-y:3");
  EXPECT_EQ(read(text, columns({"2", "3"})), "x-y:1");
  EXPECT_EQ(read(",0,1\n0,x,y\n", columns({"2", "3"})), "x-y:1");
  EXPECT_EQ(read(",0,1,2\n0,x,y,5\n", columns({"2", "3", "4"})), "x-y:5");
  EXPECT_TRUE(
      mentions(refusal_of(text, columns({"a", "b", "ohms"})), {"'ohms'", "no such column"}));
  EXPECT_TRUE(
      mentions(refusal_of("source,target,km,volts\n1,2,3,4\n"), {"'km'", "'volts'", "--columns"}));
  EXPECT_EQ(read("source,target,year\n1,2,1999\n"), "1-2:1");
}

TEST(EdgeList, AMissingWeightAmongPresentOnesNeedsAValue) {
  ReadOptions options;
  options.graph.missing_weight = 7;
  for (const char* text : {"1 2 3\n2 3\n", "1,2,3\n2,3,\n", "1,2,3\n2,3,NA\n"}) {
    EXPECT_TRUE(mentions(refusal_of(text), {"input:2:", "--missing-weight"}));
    EXPECT_EQ(read(text, options), "1-2:3 2-3:7");
  }
  EXPECT_EQ(read("1 2\n2 3\n", options), "1-2:1 2-3:1");
}

TEST(EdgeList, WhatCouldMeanTwoThingsIsRefusedWithItsFlag) {
  ReadOptions options;
  EXPECT_TRUE(mentions(refusal_of("a;b;1,234\n"), {"input:1:", "--decimal"}));
  options.decimal = '.';
  EXPECT_EQ(read("a;b;1,234\n", options), "a-b:1234");
  EXPECT_EQ(read("a;b;1.234\nb;c;0,5\n"), "a-b:1234 b-c:0.5");
  EXPECT_EQ(read("a;b;1 234,5\nb;c;2\u202f000\n"), "a-b:1234.5 b-c:2000");
  EXPECT_TRUE(mentions(refusal_of("a;b;0.5\nb;c;0,5\n"), {"input:2:", "--decimal"}));
  EXPECT_TRUE(mentions(refusal_of("1 2 3 4\n2 3 4 5\n"), {"--columns"}));
  EXPECT_TRUE(mentions(refusal_of("% bip unweighted\n1 1\n1 2\n"), {"bipartite", "--from edges"}));

  std::string counted = "13 12\n";
  for (int i = 1; i <= 12; ++i) counted += std::to_string(i) + " " + std::to_string(i + 1) + "\n";
  EXPECT_TRUE(mentions(refusal_of(counted), {"input:1:", "--header"}));
  options.header = true;
  EXPECT_EQ(read_text(counted, options).graph.summary().entries, 12U);
  EXPECT_TRUE(mentions(read_text("who,whom\nann,bob\n").info.notes.back(),
                       {"line 1", "options.header = true"}));
}

TEST(EdgeList, ATableThatMeansSomethingElseIsRefusedWithItsFlag) {
  for (const char* matrix :
       {"0 1 1\n1 0 1\n1 1 0\n", "2,-1,0,-1\n-1,2,-1,0\n0,-1,2,-1\n-1,0,-1,2\n"}) {
    EXPECT_TRUE(mentions(refusal_of(matrix), {"input:1:", "dense matrix", "--columns"}));
  }
  EXPECT_EQ(read("1 2 3\n2 3 1\n3 1 2\n"), "1-2:3 1-3:2 2-3:1");
  EXPECT_TRUE(mentions(refusal_of("1 -> 2\n2 -> 3\n"), {"'->'", "--columns 1,3"}));
  EXPECT_EQ(read("1 -> 2\n2 -> 3\n", columns({"1", "3"})), "1-2:1 2-3:1");
  EXPECT_TRUE(mentions(refusal_of("(1, 2)\n(2, 3)\n"), {"brackets"}));
  EXPECT_EQ(read("(a),(b)\n(b),(c)\n"), "(a)-(b):1 (b)-(c):1");
  for (const char* counted : {"3\n1 2\n2 3\n", "3 2\n1 2 5\n2 3 6\n"}) {
    EXPECT_TRUE(mentions(refusal_of(counted), {"input:1:", "--header yes"}));
  }
  EXPECT_TRUE(mentions(read_text("4 3\n1 2\n2 3\n3 4\n").info.notes.back(),
                       {"line 1", "options.header = true"}));
}

TEST(EdgeList, AFileOfAnotherFormatIsRefusedForWhatItIs) {
  using namespace std::string_literals;
  const std::vector<std::pair<std::string, const char*>> files{
      {"version https://git-lfs.example/spec/v1\noid sha256:ab\nsize 12\n", "Git LFS"},
      {"\n<!DOCTYPE html>\n<p>Not found</p>\n", "web page"},
      {"<?xml version=\"1.0\"?>\n<gexf>\n", "GEXF"},
      {"digraph G {\na -> b;\n}\n", "DOT"},
      {"*Vertices 2\n*Edges\n1 2\n", "Pajek"},
      {"{\"nodes\": [1, 2]}", "JSON"},
      {"OFF\n3 1 0\n", "mesh"},
      {"A title   KEY\n 4 1 1 2\nrsa 3 3 5 0\n(16I5) (16I5) (4E20.12)\n", "Rutherford"},
      {"MATLAB 5.0 MAT-file, Platform: none\0\1IM"s, "MATLAB"},
      {"\x93NUMPY\1\0v\0{'descr': '<f8'}"s, "NumPy"},
  };
  for (const auto& [text, name] : files) {
    EXPECT_TRUE(mentions(refusal_of(text, {}, "graph.mtx"), {"graph.mtx:1:", name}));
  }
  EXPECT_EQ(read("graph tree\nMATLAB PAR1\n"), "MATLAB-PAR1:1 graph-tree:1");
}

TEST(EdgeList, NamesTheLineAndTheCause) {
  EXPECT_TRUE(mentions(refusal_of("1 2 x\n2 3 1\n"), {"input:1:", "'x'", "not a number"}));
  EXPECT_TRUE(mentions(refusal_of("a b x\nb c 1\n"), {"input:1:", "'x'"}));
  EXPECT_TRUE(mentions(refusal_of("1 2 1\n2 3 NaN\n"), {"input:2:", "NaN"}));
  EXPECT_TRUE(mentions(refusal_of("1 2\n2 3\n7\n"), {"input:3:", "two nodes"}));
  EXPECT_TRUE(mentions(refusal_of("1,2,1\n2,3,1,5\n"), {"input:2:", "4 fields"}));
  EXPECT_TRUE(mentions(refusal_of("a,b\nc,d\n\"e,f\n"), {"input:3:", "never closed"}));
  EXPECT_TRUE(
      mentions(refusal_of("x y 1\nb a 1\na b 2\n"), {"input:2:", "(a, b)", "--symmetrize"}));
  EXPECT_TRUE(mentions(refusal_of(",A,B\nA,0,1\nB,1,0\n"), {"adjacency matrix"}));
}

}  // namespace
}  // namespace lgrass::test
