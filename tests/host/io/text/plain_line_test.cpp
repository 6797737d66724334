#include "host/io/text/plain_line.hpp"

#include "host/runtime/random.hpp"
#include "support/checks.hpp"

namespace lgrass::test {
namespace {

// The last lines of a block are never taken for plain ones.
std::string padded(const std::string& line) { return line + std::string(100, '\n'); }

std::string random_digits(detail::Random& random, std::size_t count) {
  std::string digits;
  while (digits.size() < count) digits += static_cast<char>('0' + random.below(10));
  return digits;
}

TEST(PlainLine, ReadsNumbersOfEveryLengthAsTheCLibraryDoes) {
  detail::Random random(3);
  for (int round = 0; round < 5000; ++round) {
    const std::string first = "7" + random_digits(random, random.below(round % 3 == 0 ? 16 : 2));
    const std::string second = std::to_string(random.below(1000));
    std::string weight = random.below(4) == 0 ? "-" : "";
    weight += random_digits(random, 1 + random.below(round % 3 == 0 ? 18 : 3));
    if (random.below(4) > 0) weight += "." + random_digits(random, random.below(19));
    const std::array<const char*, 5> exponents{"e-", "E-", "e-0", "e+", "e"};
    if (random.below(2) == 0)
      weight += exponents[random.below(5)] + std::to_string(random.below(21));
    std::string line = first;
    line.append(" ").append(second).append("\t").append(weight).append(round % 2 == 0 ? "\n"
                                                                                      : "\r\n");
    const std::string text = padded(line);
    detail::PlainLine plain;
    ASSERT_EQ(plain.read(text, ' '), text.data() + line.size()) << line;
    ASSERT_EQ(std::to_string(plain.first), first);
    ASSERT_EQ(std::to_string(plain.second), second);
    ASSERT_EQ(plain.weight, std::strtod(weight.c_str(), nullptr)) << weight;
  }
}

TEST(PlainLine, LeavesEveryOtherLineAlone) {
  for (const char* line :
       {"01,2\n", "1,-2\n", "1,2,\n", "1,2,3,4\n", "1 2\n", "1,2,nan\n", "1,2,1e999\n", "1,2,1e-\n",
        "1,2,1e-2x\n", "1,2,e-2\n", "1,2,1e-999\n", "1,2\r3,4\n", "1:,2\n", "1/,2\n", "1\xb1,2\n",
        "12345678901234567,2\n", ",2\n"}) {
    EXPECT_EQ(detail::PlainLine().read(padded(line), ','), nullptr) << line;
  }
}

TEST(PlainLine, AListMeansTheSameWithAndWithoutIt) {
  for (const char* text :
       {"0 1\n01 1\n100000000 99999999\n", "1;2;0.5\n2;3;1e2\n", "1\t2\t3\n2 3 4\n",
        "source,target,year\n1,2,1999\n", "to,from\n1,2\n", "1 2 1.500\n2 3 0,5\n"}) {
    EXPECT_EQ(edges_of(read_text(padded(text))), edges_of(read_text(text))) << text;
  }
}

}  // namespace
}  // namespace lgrass::test
