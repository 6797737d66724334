#pragma once

#include <gtest/gtest.h>

#include "cli/messages.hpp"
#include "support/files.hpp"

namespace lgrass::test {

inline ::testing::AssertionResult mentions(const std::string& text,
                                           std::initializer_list<const char*> parts) {
  for (const char* part : parts) {
    if (text.find(part) == std::string::npos) {
      return ::testing::AssertionFailure() << "no \"" << part << "\" in \"" << text << "\"";
    }
  }
  return ::testing::AssertionSuccess();
}

/// What the body throws, as the command shows it, or "(nothing thrown)".
template <class Thrown, class Body>
std::string message_of(const Body& body) {
  try {
    body();
    return "(nothing thrown)";
  } catch (const Thrown& error) {
    return error.message().text(cli::spell_as_flag);
  }
}

/// Both official inputs give the official bytes under each of the settings.
inline void expect_official_results(const std::vector<Options>& settings) {
  if (test_data("contest").empty()) GTEST_SKIP() << "LGRASS_TEST_DATA is unset";
  const ScratchFolder folder;
  for (const std::string size : {"3989-158400", "6997-83688"}) {
    const GraphFile file = read_graph(test_data("contest/g-" + size + ".mtx"));
    for (const Options& options : settings) {
      write_graph(folder / "result.pairs", file, sparsify(file.graph, options).kept_edges());
      EXPECT_TRUE(contents_of(folder / "result.pairs") ==
                  contents_of(test_data("contest/refer-" + size + ".txt")))
          << size << ", " << to_string(options.algorithm) << ", " << options.threads << " threads";
    }
  }
}

}  // namespace lgrass::test
