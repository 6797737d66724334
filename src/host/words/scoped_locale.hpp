#pragma once

#include <clocale>

namespace lgrass::detail {

/// Sets the calling thread's locale for as long as it lives. Null leaves it as it is.
class ScopedLocale {
 public:
  explicit ScopedLocale(locale_t locale) : previous_(uselocale(locale)) {}
  ~ScopedLocale() { uselocale(previous_); }
  ScopedLocale(const ScopedLocale&) = delete;
  ScopedLocale& operator=(const ScopedLocale&) = delete;

  static locale_t plain() {
    static const auto locale = newlocale(LC_ALL_MASK, "C", nullptr);
    return locale;
  }

  /// Null where the system has none.
  static locale_t utf8() {
    static const auto locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    return locale;
  }

 private:
  locale_t previous_;
};

}  // namespace lgrass::detail
