#include "host/io/vectors/read_vectors.hpp"
#include "support/checks.hpp"

namespace lgrass::test {
namespace {

using Values = std::vector<double>;

constexpr const char* kMatrix =
    "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1\n3 2 1\n";
constexpr const char* kList = "=a,b\nb,Z\u00fcrich\n";

Values values_of(const std::string& text, const std::string& graph) {
  return detail::read_vectors_from({detail::memory_source(text)}, "b", read_text(graph)).values;
}

std::string refusal(const std::string& text, const std::string& graph) {
  return message_of<InputError>([&] { values_of(text, graph); });
}

TEST(Vectors, EveryVariationGivesTheSameColumn) {
  for (const char* text : {
           "0.5\n-2\n1500\n",
           "Loads\n\nb\n0.5\n\u22122\n\"1,500\"\n",
           "Strom\n0,5\n-2\n1500,0\n",
           ",0\n0,0.5\n1,-2\n2,1500\n",
           "index;b\n0;0,5\n1;-2\n2;1.500\n",
           "node,b\n3,1500\n1.0,0.5\n2,-2\n",
           ",node,b\n0,3,1500\n1,1,0.5\n2,2,-2\n",
       }) {
    EXPECT_EQ(values_of(text, kMatrix), (Values{0.5, -2, 1500})) << text;
  }
  EXPECT_EQ(values_of("1,0\n0,1\n-1,-1\n", kMatrix), (Values{1, 0, -1, 0, 1, -1}));
}

TEST(Vectors, LabelsAreReadAsTheGraphsWere) {
  for (const char* text : {"=a 0.5\nZ\u00fcrich -2\n", "Loads;\nbus;load\n'=a;0,5\nZ\xfcrich;-2\n",
                           ",0\n=a,0.5\nZ\u00fcrich,-2\n", "b,load\n=a,0.5\nZ\u00fcrich,-2\n"}) {
    EXPECT_EQ(values_of(text, kList), (Values{0.5, -2, 0})) << text;
  }
}

TEST(Vectors, NamesTheLineAndTheCause) {
  EXPECT_TRUE(mentions(refusal("b,NA\n=a,1\n", kList), {"b:1:", "the value 'NA'"}));
  EXPECT_TRUE(mentions(refusal("b,1x\n=a,1\n", kList), {"b:1:", "the value '1x'"}));
  EXPECT_TRUE(mentions(refusal("b,1\nb,1\n", kList), {"b:2:", "given twice"}));
  EXPECT_TRUE(mentions(refusal("b,1\nc,1\n", kList), {"b:2:", "not in the graph"}));
  EXPECT_TRUE(mentions(refusal("b;1,234\n", kList), {"b:1:", "decimals or thousands"}));
  EXPECT_TRUE(mentions(refusal("1\n2\n", kMatrix), {"2 rows", "has 3"}));
}

}  // namespace
}  // namespace lgrass::test
