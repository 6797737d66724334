#include "host/words/number_text.hpp"

#include <gtest/gtest.h>

#include <array>
#include <charconv>
#include <cmath>

#include "host/runtime/random.hpp"

namespace lgrass::test {
namespace {

TEST(WriteNumber, GivesTheStandardLibrarysShortestForm) {
  detail::Random random(1);
  for (int round = 0; round < 50'000; ++round) {
    const auto power = [&] { return std::pow(10.0, static_cast<double>(random.below(16))); };
    double value = static_cast<double>(random.below(static_cast<std::uint64_t>(power())));
    value /= round % 2 == 0 ? power() : -power();
    if (round % 7 == 0) value = std::nextafter(value, 1.0);
    std::array<char, detail::kLongestNumber> ours{};
    std::array<char, detail::kLongestNumber> theirs{};
    ASSERT_EQ(std::string(ours.data(), detail::write_number(ours.data(), value)),
              std::string(theirs.data(), std::to_chars(theirs.begin(), theirs.end(), value).ptr));
  }
}

}  // namespace
}  // namespace lgrass::test
