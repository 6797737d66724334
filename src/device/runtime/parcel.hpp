// Many arrays that go up together, into one allocation. Apart, each would cost a wait for a slot.
#pragma once

#include <functional>

#include "device/runtime/bus.hpp"
#include "host/runtime/portable.hpp"

namespace lgrass::detail {

class Parcel {
 public:
  /// Both must stay where they are until send(), which points `on_device` at the copy.
  template <class T, class Values>
  void add(const Values& values, T*& on_device) {
    const T* const first = values.data();
    const std::size_t bytes = values.size() * sizeof(T);
    pieces_.push_back({reinterpret_cast<const char*>(first),
                       {bytes_, bytes_ + bytes},
                       [&on_device](char* copy) { on_device = reinterpret_cast<T*>(copy); }});
    bytes_ += round_up(bytes, kAlignment);
  }

  /// Throws DeviceError if it does not fit.
  DeviceBuffer<char> send(Bus& bus) const {
    bus.gpu().require_free(bytes_);
    DeviceBuffer<char> memory(bus.gpu(), bytes_);
    bus.upload_filled(memory.data(), bytes_, 1, [&](Range wanted, char* slot) {
      for (const Piece& piece : pieces_) {
        const std::size_t begin = std::max(wanted.begin, piece.place.begin);
        const std::size_t end = std::min(wanted.end, piece.place.end);
        if (begin >= end) continue;
        bus.team().copy(piece.values + (begin - piece.place.begin), end - begin,
                        slot + (begin - wanted.begin));
      }
    });
    for (const Piece& piece : pieces_) piece.point_at(memory.data() + piece.place.begin);
    return memory;
  }

 private:
  /// A line of the GPU's cache.
  static constexpr std::size_t kAlignment = 128;

  struct Piece {
    const char* values;
    Range place;
    std::function<void(char*)> point_at;
  };

  std::vector<Piece> pieces_;
  std::size_t bytes_ = 0;
};

}  // namespace lgrass::detail
