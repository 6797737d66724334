#include "host/graph/assembly/signs.hpp"

#include <cmath>

#include "host/graph/dominance.hpp"
#include "host/words/messages.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

template <class Predicate>
bool holds_off_diagonal(const Entries& entries, const Predicate& holds) {
  return std::all_of(entries.sides[kAbove].begin(), entries.sides[kAbove].end(), holds) &&
         std::all_of(entries.sides[kBelow].begin(), entries.sides[kBelow].end(), holds);
}

}  // namespace

InputKind kind_of(const Entries& entries, std::size_t negatives,
                  const std::optional<MatrixData>& matrix) {
  if (!entries.is_matrix) return InputKind::edges;
  if (negatives == 0) return InputKind::adjacency_matrix;
  if (negatives == entries.sides[kAbove].size() + entries.sides[kBelow].size()) {
    return InputKind::laplacian;
  }
  if (!matrix) return InputKind::adjacency_matrix;
  const double sign = sign_of_diagonal(*matrix);
  const auto is_under_diagonal = [&](Entry entry) {
    return sign * matrix->diagonal[entry.u()] > 0 && sign * matrix->diagonal[entry.v()] > 0;
  };
  const auto is_negative_but_for_rounding = [&](Entry entry) {
    return entry.weight < 0 || matrix->precision.is_negligible(
                                   entry.weight, matrix->smaller_diagonal({entry.u(), entry.v()}));
  };
  if (!holds_off_diagonal(entries, is_under_diagonal)) return InputKind::adjacency_matrix;
  return holds_off_diagonal(entries, is_negative_but_for_rounding) ? InputKind::laplacian
                                                                   : InputKind::mixed_sign_matrix;
}

void require_one_sign(const Entries& entries, const MatrixData& matrix) {
  const std::vector<double>& diagonal = matrix.diagonal;
  const auto first = static_cast<std::size_t>(
      std::find_if(diagonal.begin(), diagonal.end(), [](double value) { return value != 0; }) -
      diagonal.begin());
  auto row = static_cast<NodeId>(diagonal.size());
  for (const Side side : {kAbove, kBelow}) {
    for (const Entry& entry : entries.sides[side]) {
      for (const NodeId end : {entry.u(), entry.v()}) {
        if (diagonal[end] == 0 || (diagonal[end] > 0) != (diagonal[first] > 0))
          row = std::min(row, end);
      }
    }
  }
  if (row == diagonal.size()) return;
  throw EdgeError(row, row, Code::indefinite,
                  "is the diagonal of row " + std::to_string(row + 1) +
                      ", counted from 1, and is " + number_text(diagonal[row]) +
                      " where that of row " + std::to_string(first + 1) + " is " +
                      number_text(diagonal[first]) + ", so the matrix is indefinite; " +
                      mention(OptionId::reading, "graph") + " takes the graph of its magnitudes");
}

void refuse_negative(Entry entry) {
  throw EdgeError(entry.u(), entry.v(), Code::negative_weight,
                  "has the negative weight " + number_text(entry.weight) + "; choose " +
                      mention(OptionId::negative, "abs") + " or " +
                      mention(OptionId::negative, "drop"));
}

void settle_negatives(const Team& team, Entries& entries, std::size_t negatives, Negative rule) {
  const auto is_negative = [](Entry entry) { return entry.weight < 0; };
  const InputKind kind = entries.summary.kind;
  const bool magnitudes =
      rule == Negative::abs || kind == InputKind::laplacian || kind == InputKind::mixed_sign_matrix;
  for (const Side which : {kAbove, kBelow}) {
    Array<Entry>& side = entries.sides[which];
    if (rule == Negative::drop) {
      remove_where(side, is_negative);
      entries.summary.negatives_dropped = negatives;
    } else if (magnitudes) {
      team.for_each(side.size(), [&](std::size_t i) { side[i].weight = std::abs(side[i].weight); });
      entries.summary.negatives_flipped = negatives;
    } else if (const Entry* bad = std::find_if(side.begin(), side.end(), is_negative);
               bad != side.end()) {
      refuse_negative(*bad);
    }
  }
}

}  // namespace lgrass::detail
