#include "lgrass/matrix.hpp"
#include "lgrass/netlist.hpp"
#include "lgrass/resistance.hpp"
#include "lgrass/vectors.hpp"
#include "support/checks.hpp"

namespace lgrass::test {
namespace {

template <class Body>
Message thrown_by(const Body& body) {
  try {
    body();
  } catch (const Error& error) {
    EXPECT_EQ(error.what(), error.message().text());
    EXPECT_EQ(error.message().severity, Severity::error);
    return error.message();
  }
  return {};
}

// Its rows have the values from 0 to `last`, each once.
template <class Enum>
void expect_whole_table(Enum last) {
  const Choices<Enum> table = choices(Enum());
  EXPECT_EQ(table.size(), static_cast<std::size_t>(last) + 1) << table.names();
  for (int value = 0; value <= static_cast<int>(last); ++value)
    EXPECT_EQ(table.find(name_of(static_cast<Enum>(value))), static_cast<Enum>(value));
  EXPECT_THROW(name_of(static_cast<Enum>(table.size())), OptionError);
}

TEST(Choices, EachValueHasOneName) {
  expect_whole_table(Rule::reweighted);
  expect_whole_table(Algorithm::fast);
  expect_whole_table(Backend::automatic);
  expect_whole_table(Method::sparsifier);
  expect_whole_table(Format::gml);
  expect_whole_table(Symmetrize::max);
  expect_whole_table(Negative::drop);
  expect_whole_table(Reading::graph);
  expect_whole_table(Family::bipartite);
  expect_whole_table(Weights::wide);
  expect_whole_table(MessageCode::other);
  expect_whole_table(Severity::error);
  EXPECT_EQ(choices(OptionId()).size(), static_cast<std::size_t>(OptionId::clusters) + 1);
}

TEST(Wording, KeepsItsGapsThroughJoins) {
  const Wording both = mention(OptionId::header, "true") + mention(OptionId::mirror, "true");
  const Wording whole = "a " + (mention(OptionId::columns) + " b " + both) + " --c";
  EXPECT_EQ(whole.spelled(cli::spell_as_flag), "a --columns b --header yes--mirror --c");
  EXPECT_EQ(whole.spelled(), "a options.columns b options.header = trueoptions.mirror = true --c");
}

TEST(Messages, ARefusalHasItsCodeAndItsOption) {
  using Code = MessageCode;
  const std::vector<std::tuple<const char*, Code, std::optional<OptionId>>> refusals{
      {"a b 1\nb c -2\n", Code::negative_weight, OptionId::negative},
      {"a b 1\nb a 2\n", Code::two_directions, OptionId::symmetrize},
      {"1 2 1\n2 3\n", Code::missing_weight, OptionId::missing_weight},
      {"1 2 3 4\n2 3 4 5\n", Code::columns, OptionId::columns},
      {"a;b;1,234\n", Code::decimal_mark, OptionId::decimal},
      {"a;b;0.5\nb;c;0,5\n", Code::decimal_mark, OptionId::decimal},
      {"source,target,ohms\na,b,2\n", Code::inverse_weights, OptionId::invert_weights},
      {"a b 1\nb c nan\nc d 1x\n", Code::bad_input, std::nullopt}};
  for (const auto& [text, code, option] : refusals) {
    const Message message = thrown_by([text = text] { read_text(text); });
    EXPECT_EQ(std::pair(message.code, message.option()), std::pair(code, option)) << message.text();
  }
  EXPECT_EQ(thrown_by([] { read_graph("/no/such/file"); }).code, Code::cannot_open);
  const Graph edge = read_text("a b 1\n").graph;
  EXPECT_EQ(thrown_by([&] { solve(edge, std::vector<double>{1, 1}); }).code, Code::no_solution);
  SolveOptions loose;
  loose.tolerance = 2;
  const Message bad = thrown_by([&] { solve(edge, std::vector<double>{1, -1}, loose); });
  EXPECT_EQ(std::pair(bad.code, bad.option()),
            std::pair(Code::bad_option, std::optional(OptionId::tolerance)));
}

TEST(Messages, NotesAndWarningsAreTheirTexts) {
  for (const char* text :
       {"who,whom\nann,bob\nbob,bob\n", "t\nR1 a 0 1\nR2 a 0 1\nC1 a 0 1\n.tran 1 2\n.end\n"}) {
    const GraphFile file = read_text(text);
    EXPECT_EQ(file.notes(), texts_of(file.messages()));
    EXPECT_EQ(file.warnings(), texts_of(at_least(Severity::warning, file.messages())));
    EXPECT_FALSE(file.warnings().empty());
  }
  Options options;
  options.keep = 0;
  const Result result = sparsify(read_text("a b 1\n").graph, options);
  ASSERT_EQ(result.messages.size(), 1U);
  EXPECT_EQ(result.messages[0].code, MessageCode::budget);
  EXPECT_EQ(result.notes, texts_of(result.messages));
}

TEST(Messages, WhatCompiledWithoutThemStillDoes) {
  auto [offsets, indices, values, notes] = to_csr(read_text("a b 3\n").graph);
  static_assert(std::is_same_v<decltype(values), std::vector<double>>);
  EXPECT_EQ(values, (std::vector<double>{3, 3}));
  const auto& [format, remarks] = WriteSummary{Format::csv, {"x"}};
  EXPECT_EQ(std::pair(format, remarks.size()), std::pair(Format::csv, std::size_t{1}));
  const auto [columns, numbers, layout, guesses] = Vectors{1, {2}};
  const auto [found, epsilon, solves, is_in_doubt, doubts] = Resistances{{2}, {}, 1, false, {}};
  const auto [pairs, skipped] = PairsFile{{{0, 1}}, {}};
  EXPECT_TRUE(numbers == found && pairs.size() == solves);
  EXPECT_STREQ(InputError({}, 0, "why").what(), "why");
}

}  // namespace
}  // namespace lgrass::test
