// Lets `auto [format, notes] = write_graph(...)` go on compiling when a struct gains a field.
#pragma once

#include <tuple>
#include <type_traits>

namespace lgrass {
namespace detail {
template <auto... kMembers>
struct Unpacked : std::integral_constant<std::size_t, sizeof...(kMembers)> {
  static constexpr std::tuple kAll{kMembers...};
};
}  // namespace detail

template <std::size_t kIndex, class T, class Size = std::tuple_size<std::decay_t<T>>,
          auto kMember = std::get<kIndex>(Size::kAll)>
auto&& get(T&& whole) {
  return std::forward<T>(whole).*kMember;
}

}  // namespace lgrass

/// Structured bindings of the type take these members.
#define LGRASS_UNPACKS(Type, ...)                                          \
  template <>                                                              \
  struct std::tuple_size<Type> : lgrass::detail::Unpacked<__VA_ARGS__> {}; \
  template <std::size_t kIndex>                                            \
  struct std::tuple_element<kIndex, Type>                                  \
      : std::remove_reference<decltype(lgrass::get<kIndex>(std::declval<Type&>()))> {}
