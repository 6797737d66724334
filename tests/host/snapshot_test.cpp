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

TEST(Snapshot, TheFirstVersionsNotesBecomeMessages) {
  const GraphFile old = restore(contents_of(LGRASS_STORED "/guessed.snapshot"));
  const GraphFile fresh = read_text("who,whom\nann,bob\n# x,y\nbob,Zo\xeb\n");
  EXPECT_EQ(cli::lines_of(old.info.messages), old.info.notes);
  EXPECT_EQ(texts_of(old.info.messages), fresh.info.notes);
  EXPECT_EQ(texts_of(at_least(Severity::warning, old.info.messages)), fresh.info.warnings);
  EXPECT_EQ(fresh.info.warnings.size(), 3U);
}

TEST(Snapshot, TheSecondVersionRestoresWithItsCodes) {
  const GraphFile stored = restore(contents_of(LGRASS_STORED "/guessed-2.snapshot"));
  EXPECT_EQ(edges_of(stored), edges_of(restore(contents_of(LGRASS_STORED "/guessed.snapshot"))));
  const Message& header = stored.info.messages.at(2);
  EXPECT_EQ(std::tuple(header.code, header.severity, *header.option()),
            std::tuple(MessageCode::header, Severity::warning, OptionId::header));
  const GraphFile circuit = restore(snapshot(read_text("t\nR1 a 0 1\n.tran 1 2\n.end\n")));
  EXPECT_EQ(circuit.netlist->messages.at(0).code, MessageCode::netlist_line);
}

TEST(Snapshot, KeepsTheEntriesThatAreZero) {
  Solver solver(restore(snapshot(read_text("1 2 1\n2 3 0\n3 4 1\n"))).graph);
  EXPECT_NO_THROW(solver.update(read_text("1 2 1\n2 3 5\n3 4 1\n").graph));
  EXPECT_THROW(solver.update(read_text("1 2 1\n2 4 5\n3 4 1\n").graph), EdgeError);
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
