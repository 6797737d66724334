#include "lgrass/words.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "host/words/number_text.hpp"
#include "host/words/text.hpp"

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

std::optional<std::size_t> parse_size(std::string_view text) {
  const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  std::string unit(detail::trim(text.substr(digits)));
  for (char& letter : unit)
    letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
  const std::size_t power = unit.empty() ? 0 : std::string_view("BKMGT").find(unit[0]);
  const bool is_unit =
      unit.size() <= 1 || (power > 0 && (unit.substr(1) == "B" || unit.substr(1) == "IB"));
  const std::optional<double> number = parse_number(text.substr(0, digits));
  if (!number || power == std::string_view::npos || !is_unit) return std::nullopt;
  const double bytes = std::ldexp(*number, 10 * static_cast<int>(power));
  return bytes >= 1 && bytes < 0x1p62 ? std::optional(static_cast<std::size_t>(bytes))
                                      : std::nullopt;
}

}  // namespace lgrass
