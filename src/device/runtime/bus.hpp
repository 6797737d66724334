// Copies over the bus, through pinned slots that are used in turn: the host fills or reads one
// while the other is in flight.
#pragma once

#include "device/runtime/gpu.hpp"
#include "host/runtime/team.hpp"

namespace lgrass::detail {

class Bus {
 public:
  using Fill = FunctionRef<void(Range items, char* memory)>;

  Bus(Gpu& gpu, const Team& team) : gpu_(gpu), team_(team) {}

  Gpu& gpu() const { return gpu_; }
  const Team& team() const { return team_; }

  /// These return once `values` may change. Later kernels see the copy.
  template <class T>
  void upload(Span<T> values, std::remove_const_t<T>* to) {
    gpu_.copies_follow_kernels();
    send(values.data(), to, values.size() * sizeof(T));
    gpu_.kernels_follow_copies();
  }
  template <class T>
  DeviceBuffer<std::remove_const_t<T>> upload(Span<T> values) {
    DeviceBuffer<std::remove_const_t<T>> buffer(gpu_, values.size());
    upload(values, buffer.data());
    return buffer;
  }

  /// Only the copy, for a caller that orders the streams so that kernels run beside it.
  void send(const void* from, void* to, std::size_t bytes);

  /// fill(items, memory) writes that range of `count` items straight into pinned memory. Later
  /// kernels see the copy.
  void upload_filled(void* to, std::size_t count, std::size_t item_bytes, Fill fill);

  /// These wait for the kernels so far, and for the copy.
  template <class T>
  void fetch(const T* from, Span<T> to) {
    fetch_bytes(from, to.data(), to.size() * sizeof(T));
  }
  template <class T>
  T fetch(const T* value) {
    T copy;
    fetch_bytes(value, &copy, sizeof copy);
    return copy;
  }

  /// Waits for every copy, which completes the usage's transfer time.
  void drain();

 private:
  void send_filled(void* to, std::size_t count, std::size_t item_bytes, Fill fill);
  void fetch_bytes(const void* from, void* to, std::size_t bytes);
  /// The next in turn, once its last copy is done.
  Slot& free_slot();
  void start(Slot& slot, void* to, const void* from, std::size_t bytes, cudaMemcpyKind direction);
  void wait(Slot& slot);

  Gpu& gpu_;
  const Team& team_;
  std::size_t turn_ = 0;
};

}  // namespace lgrass::detail
