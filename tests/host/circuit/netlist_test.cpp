#include "lgrass/netlist.hpp"

#include "fuzz/reader_check.hpp"
#include "support/checks.hpp"

namespace lgrass::test {
namespace {

using Values = std::vector<double>;

OperatingPoint analyse(const std::string& text) {
  return solve(*read_text(text, {}, "x.sp").netlist);
}

TEST(Netlist, TakesSpicesSpellingsAndEveryKindOfElement) {
  const OperatingPoint point = analyse(
      "A title\nVDD Top GND dc 2V AC 1\nr1 top a 1K ; a note\n* a comment\nR2 A\n* between\n+ b "
      "0.001MEGohm\n"
      "L1 b c 5n\nC1 c 0 1p\nvia c d 0\nR3 d 0 2000000m $ another\nV2 e d 500m\nI1 e 0 "
      "250u\n.OP\n.END\n");
  const Values expected{0, 2, 1.375, 0.75, 0.75, 0.75, 1.25};
  ASSERT_EQ(point.solution.x.size(), expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i)
    EXPECT_NEAR(point.solution.x[i], expected[i], 1e-9) << i;
  EXPECT_NEAR(point.worst_drop, 1.25, 1e-9);
  EXPECT_EQ(point.worst_node, 3U);
}

TEST(Netlist, NamesWhatIsWrong) {
  const auto refusal = [](const char* lines) {
    return message_of<InputError>([&] { analyse(std::string("*\nV1 a 0 1\nR1 a 0 1\n") + lines); });
  };
  EXPECT_TRUE(mentions(refusal("R2 x y 1\n"), {"x.sp:4:", "'x'", "floating"}));
  EXPECT_TRUE(mentions(refusal("C1 a x 1p\n"), {"x.sp:4:", "'x'", "floating"}));
  EXPECT_TRUE(mentions(refusal("V2 a 0 2\n"), {"x.sp:4:", "'V2'", "conflicting"}));
  EXPECT_TRUE(mentions(refusal("L1 a 0 1n\n"), {"'L1'", "conflicting"}));
  EXPECT_TRUE(mentions(refusal("M1 a b c d nmos\n"), {"x.sp:4:", "'M1'", "unknown element"}));
  EXPECT_TRUE(mentions(refusal("R2 a 0 4k7\n"), {"'R2'", "'4k7'"}));
  EXPECT_TRUE(mentions(refusal("R2 a 0 -1\n"), {"'R2'", "negative"}));
  EXPECT_TRUE(mentions(refusal("R2 a 0 1 k=2\n"), {"'k=2'"}));
  EXPECT_TRUE(mentions(refusal(".include more.sp\n"), {"'.include'"}));
  EXPECT_TRUE(mentions(refusal(".end\nR2 a 0 1\n"), {"x.sp:5:", "after .end"}));
}

TEST(Netlist, TheFuzzersSampleWithAnIncludeIsRead) {
  EXPECT_TRUE(check_netlist_files(contents_of(LGRASS_CORPUS "/../netlists/included.spice")));
}

TEST(Netlist, IsAGraphOfConductancesWithItsViasMerged) {
  EXPECT_EQ(edges_of(read_text("* grid\nR1 a b 2\nR2 b a 4\nV1 c b 0\nR3 c d 0.1\nI1 d 0 1\n")),
            "a-b:0.75 b-d:10");
}

}  // namespace
}  // namespace lgrass::test
