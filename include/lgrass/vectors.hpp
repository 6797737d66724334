#pragma once

#include <string>
#include <vector>

#include "lgrass/io.hpp"

namespace lgrass {

/// Right-hand sides or solutions: a number for each node in each column.
struct Vectors {
  enum class Layout {
    /// A row for each node, in order.
    plain,
    /// Each row starts with its node's label. Nodes that are left out are 0.
    labelled,
    matrix_market,
  };

  std::size_t columns = 0;
  /// One column after another.
  std::vector<double> values;
  Layout layout = Layout::plain;
  /// Sentences on what reading guessed, or left out.
  std::vector<std::string> notes = {};
  /// The notes, with their codes.
  std::vector<Message> messages = {};
};

/// Matrix Market, or a table. A table of two or more columns is labelled if the graph came from an
/// edge list, or if its header says so. A plain table for a graph whose labels are not its row
/// numbers gets a note, and the labelled layout. Throws InputError.
Vectors read_vectors(const std::string& path, const GraphFile& graph);

/// Nodes that are held at given values.
struct FixedValues {
  /// Ascending.
  std::vector<NodeId> nodes;
  /// With 0 for every other node.
  Vectors vectors;
};

/// A table with a node's label and its values in each row, or Matrix Market in coordinate form,
/// whose entries name the nodes. Throws InputError.
FixedValues read_fixed(const std::string& path, const GraphFile& graph);

/// In Matrix Market if the name says so, and otherwise in the vectors' own layout.
void write_vectors(OutputFile& output, const Vectors& vectors, const Labels& labels);

}  // namespace lgrass

LGRASS_UNPACKS(lgrass::Vectors, &lgrass::Vectors::columns, &lgrass::Vectors::values,
               &lgrass::Vectors::layout, &lgrass::Vectors::notes);
