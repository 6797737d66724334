#include "lgrass/words.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "host/words/number_text.hpp"

namespace lgrass {

std::string listed(const std::string& noun, std::size_t count,
                   const std::function<std::string(std::size_t)>& name) {
  constexpr std::size_t kMostNamed = 10;
  std::string text = noun + (count == 1 ? " " : "s ");
  for (std::size_t i = 0; i < std::min(count, kMostNamed); ++i)
    text += (i == 0 ? "" : i + 1 == count ? " and " : ", ") + name(i);
  return count > kMostNamed ? text + " and " + std::to_string(count - kMostNamed) + " more" : text;
}

std::string counted(std::size_t count, std::string noun) {
  if (count != 1) {
    if (!noun.empty() && noun.back() == 'y') noun.replace(noun.size() - 1, 1, "ie");
    noun += 's';
  }
  return std::to_string(count) + " " + noun;
}

std::string number_text(double value) {
  std::array<char, detail::kLongestNumber> text{};
  return {text.data(), detail::write_number(text.data(), value)};
}

std::string rounded(double value, int digits) {
  std::array<char, detail::kLongestNumber> text{};
  const bool is_whole = value >= std::pow(10.0, digits - 1) && value < 1e6;
  return {text.data(),
          is_whole ? detail::write_digits(text.data(), value, "%.*f", 0)
                   : detail::write_digits(text.data(), value, "%.*g", std::min(digits, 17))};
}

std::optional<double> parse_number(std::string_view text) {
  double value = 0;
  const char* const end = text.data() + text.size();
  if (text.empty() || detail::read_number(text.data(), end, value) != end) return std::nullopt;
  return value;
}

}  // namespace lgrass
