#include "lgrass/snapshot.hpp"

#include "lgrass/matrix.hpp"
#include "lgrass/netlist.hpp"
#include "support/checks.hpp"
#include "support/files.hpp"

namespace lgrass::test {
namespace {

TEST(Snapshot, TheFirstVersionRestores) {
  const GraphFile matrix = restore(contents_of(LGRASS_STORED "/matrix.snapshot"));
  EXPECT_EQ(edges_of(matrix), "a-b:1 b-c:0.5");
  EXPECT_EQ(to_csr(matrix.graph).values, (std::vector<double>{2, -1, -1, 3, 0.5, 0.5, 1}));
  const GraphFile divider = restore(contents_of(LGRASS_STORED "/netlist.snapshot"));
  EXPECT_EQ(divider.netlist->nodes, (std::vector<std::string>{"0", "in", "out"}));
  EXPECT_NEAR(solve(*divider.netlist).solution.x[2], 3, 1e-12);
}

TEST(Snapshot, AnyDamageIsRefused) {
  const std::string whole = snapshot(read_text("a b 1\nb c 2\n"));
  EXPECT_EQ(snapshot(restore(whole)), whole);
  for (std::size_t at = 0; at < whole.size(); ++at) {
    std::string damaged = whole;
    damaged[at] ^= 2;
    EXPECT_THROW(restore(damaged), InputError) << at;
    EXPECT_THROW(restore(whole.substr(0, at)), InputError) << at;
  }
}

}  // namespace
}  // namespace lgrass::test
