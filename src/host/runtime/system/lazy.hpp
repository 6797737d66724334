#pragma once

#include <atomic>
#include <memory>
#include <utility>

namespace lgrass::detail {

/// A value that is made when it is first needed, and that threads may share.
///
/// No lock is held while it is made, since a hook that runs meanwhile may fork or ask for it again.
/// Two threads may therefore both make it, and then one result is dropped.
template <class T>
class Lazy {
 public:
  Lazy() = default;
  Lazy(Lazy&& other) noexcept : value_(other.value_.exchange(nullptr)) {}
  ~Lazy() { delete value_.load(); }

  template <class Make>
  const T& get(const Make& make) const {
    T* known = value_.load();
    if (known != nullptr) return *known;
    // NOLINTNEXTLINE(modernize-make-unique): this constructs in place, so T need not be movable.
    std::unique_ptr<T> made(new T(make()));
    return value_.compare_exchange_strong(known, made.get()) ? *made.release() : *known;
  }

  const T* if_made() const { return value_.load(); }

 private:
  mutable std::atomic<T*> value_{nullptr};
};

}  // namespace lgrass::detail
