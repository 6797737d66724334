// Copies over the bus, through pinned slots that are used in turn: the host fills or reads one
// while the other is in flight.
#pragma once

#include <algorithm>
#include <array>

#include "device/gpu.hpp"
#include "host/runtime/team.hpp"

namespace lgrass::detail {

class Bus {
 public:
  /// The slots are sized for a graph of so many edges.
  Bus(Gpu& gpu, const Team& team, std::size_t edges);
  ~Bus();
  Bus(const Bus&) = delete;
  Bus& operator=(const Bus&) = delete;

  Gpu& gpu() const { return gpu_; }

  /// Returns once `values` may change. Later kernels see the copy.
  template <class T>
  DeviceBuffer<std::remove_const_t<T>> upload(Span<T> values) {
    DeviceBuffer<std::remove_const_t<T>> buffer(gpu_, values.size());
    gpu_.copies_follow_kernels();
    send(values.data(), buffer.data(), values.size() * sizeof(T));
    gpu_.kernels_follow_copies();
    return buffer;
  }

  /// Only the copy, for a caller that orders the streams so that kernels run beside it.
  void send(const void* from, void* to, std::size_t bytes);

  /// Waits for the kernels so far, and for the copy.
  template <class T>
  T fetch(const T* value) {
    T copy;
    fetch_bytes(value, &copy, sizeof copy);
    return copy;
  }
  void fetch_bytes(const void* from, void* to, std::size_t bytes);

  /// Waits for every copy, which completes the usage's transfer time.
  void drain();

 private:
  template <class>
  friend class Download;

  struct Slot {
    char* memory = nullptr;
    Event started;
    Event finished;
    bool in_flight = false;
  };

  void start(Slot& slot, void* to, const void* from, std::size_t bytes, cudaMemcpyKind direction);
  void wait(Slot& slot);

  Gpu& gpu_;
  const Team& team_;
  std::size_t slot_bytes_;
  Owned<void*, cudaFreeHost> pinned_;
  /// The first two serve send() and fetch(), and the others a Download.
  std::array<Slot, 4> slots_;
  std::size_t turn_ = 0;
};

/// Brings a device array down a piece at a time, one piece ahead of the reader. A bus serves one
/// Download at a time.
template <class T>
class Download {
 public:
  /// Follows the kernels so far. A reader that stops early has paid for at most two more pieces.
  Download(Bus& bus, const T* items, std::size_t count, std::size_t piece)
      : bus_(bus),
        rest_(items, count),
        piece_(std::clamp<std::size_t>(piece, 1, bus.slot_bytes_ / sizeof(T))) {
    bus_.gpu_.copies_follow_kernels();
    request();
  }

  /// Empty at the end. Valid until the next call.
  Span<const T> next() {
    Bus::Slot& arriving = slot();
    const std::size_t count = requested_;
    turn_ ^= 1;
    request();
    bus_.wait(arriving);
    return {reinterpret_cast<const T*>(arriving.memory), count};
  }

 private:
  Bus::Slot& slot() { return bus_.slots_[2 + turn_]; }

  void request() {
    requested_ = std::min(piece_, rest_.size());
    if (requested_ == 0) return;
    bus_.wait(slot());
    bus_.start(slot(), slot().memory, rest_.data(), requested_ * sizeof(T), cudaMemcpyDeviceToHost);
    rest_ = rest_.subspan(requested_);
  }

  Bus& bus_;
  Span<const T> rest_;
  std::size_t piece_;
  std::size_t requested_ = 0;
  std::size_t turn_ = 0;
};

}  // namespace lgrass::detail
