#include "host/words/messages.hpp"
#include "lgrass/graph.hpp"
#include "lgrass/words.hpp"

namespace lgrass {

std::vector<Message> GraphSummary::messages() const {
  using detail::Code;
  constexpr Severity kNote = Severity::note;
  constexpr Severity kWarning = Severity::warning;
  std::vector<Message> all;
  const auto say = [&](bool applies, Code code, Severity severity, const Wording& wording) {
    if (applies) all.push_back({code, severity, wording});
  };
  const auto count = [&](std::size_t number, Code code, Severity severity, const char* noun,
                         const char* what) {
    say(number > 0, code, severity, counted(number, noun) + " " + what);
  };
  const bool is_list = kind == InputKind::edges;
  const Severity in_a_list = is_list ? kWarning : kNote;
  const bool keeps_diagonal = reading == Reading::matrix;
  say(kind == InputKind::adjacency_matrix && !keeps_diagonal, Code::contents, kNote,
      "read as an adjacency matrix");
  say(kind == InputKind::laplacian, Code::contents, kNote,
      "read as a Laplacian or SDD matrix: every off-diagonal entry is negative");
  say(kind == InputKind::mixed_sign_matrix, Code::contents, kNote,
      "note: off-diagonal entries of both signs under a diagonal of one; this is no Laplacian");
  say(!weighted && entries > 0, Code::weights, kNote, "no weights: every edge weighs 1");
  say(inverted, Code::inverse_weights, kNote,
      "the weights are resistances or lengths, so the edges weigh their inverses");
  say(reading_is_guessed && keeps_diagonal, Code::matrix_reading, kWarning,
      "read as a matrix, since its diagonal is large enough; " +
          mention(OptionId::reading, "graph") + " takes the diagonal for self-loops");
  say(reading_is_guessed && !keeps_diagonal, Code::matrix_reading, kWarning,
      "read as a graph, since its diagonal is not dominant, and the diagonal left out as "
      "self-loops; " +
          mention(OptionId::reading, "matrix") + " keeps it");
  say(is_one_triangle && keeps_diagonal, Code::matrix_reading, kWarning,
      "the matrix holds one triangle, and the other is taken to be its mirror");
  say(is_unsymmetric && keeps_diagonal, Code::matrix_reading, kWarning,
      "the matrix is not symmetric, and each entry is taken to stand for its mirror too");
  count(loops, keeps_diagonal ? Code::contents : Code::left_out, in_a_list,
        is_list ? "self-loop" : "diagonal entry", keeps_diagonal ? "beside the edges" : "left out");
  count(zero_weights, Code::left_out, in_a_list, "zero weight", "left out");
  count(missing_weights, Code::missing_weight, kNote, "missing weight", "filled in");
  count(negatives_flipped, Code::negative_weight, kNote, "negative weight", "taken by magnitude");
  count(negatives_dropped, Code::negative_weight, kWarning, "negative weight", "left out");
  count(repeats, Code::repeats, in_a_list, "repeat",
        weighted ? "in one direction summed" : "in one direction merged");
  const std::size_t arcs = entries - loops - zero_weights - negatives_dropped - repeats;
  say(two_way_edges > 0, Code::two_directions, kNote,
      counted(arcs, "arc") + " became " + counted(arcs - two_way_edges, "edge") + ": " +
          counted(two_way_edges, "pair") + " came in both directions");
  count(unequal_edges, Code::two_directions, kWarning, "pair",
        "with two different weights combined");
  return all;
}

std::vector<std::string> GraphSummary::describe() const { return texts_of(messages()); }

std::vector<std::string> GraphSummary::warnings() const {
  return texts_of(at_least(Severity::warning, messages()));
}

std::vector<std::string> GraphSummary::reading_warnings() const {
  std::vector<std::string> texts;
  for (const Message& message : messages()) {
    if (message.code == MessageCode::matrix_reading) texts.push_back(message.text());
  }
  return texts;
}

}  // namespace lgrass
