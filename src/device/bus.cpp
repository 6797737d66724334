#include "device/bus.hpp"

#include "host/runtime/portable.hpp"

namespace lgrass::detail {
namespace {

constexpr const char* kCopying = "copying";

// Pinning is slow, so small graphs pin little. A few megabytes a copy reach the bus's full speed.
std::size_t slot_bytes_for(std::size_t edges) {
  return std::clamp<std::size_t>(round_up(2 * edges, 4096), 64 << 10, 8 << 20);
}

}  // namespace

Bus::Bus(Gpu& gpu, const Team& team, std::size_t edges)
    : gpu_(gpu), team_(team), slot_bytes_(slot_bytes_for(edges)) {
  void* memory = nullptr;
  check(cudaMallocHost(&memory, slots_.size() * slot_bytes_), "allocating pinned memory");
  pinned_.reset(memory);
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    slots_[i] = {static_cast<char*>(memory) + i * slot_bytes_, make_event(cudaEventDefault),
                 make_event(cudaEventDefault)};
  }
}

Bus::~Bus() { succeeded(cudaStreamSynchronize(gpu_.copies())); }

void Bus::start(Slot& slot, void* to, const void* from, std::size_t bytes,
                cudaMemcpyKind direction) {
  check(cudaEventRecord(slot.started.get(), gpu_.copies()), kCopying);
  check(cudaMemcpyAsync(to, from, bytes, direction, gpu_.copies()), kCopying);
  check(cudaEventRecord(slot.finished.get(), gpu_.copies()), kCopying);
  slot.in_flight = true;
  (direction == cudaMemcpyHostToDevice ? gpu_.usage().bytes_up : gpu_.usage().bytes_down) += bytes;
}

void Bus::wait(Slot& slot) {
  if (!std::exchange(slot.in_flight, false)) return;
  check(cudaEventSynchronize(slot.finished.get()), "waiting for the GPU");
  float milliseconds = 0;
  check(cudaEventElapsedTime(&milliseconds, slot.started.get(), slot.finished.get()), kCopying);
  gpu_.usage().transfer_ms += milliseconds;
}

void Bus::send(const void* from, void* to, std::size_t bytes) {
  for (std::size_t done = 0; done < bytes; done += slot_bytes_) {
    const std::size_t size = std::min(slot_bytes_, bytes - done);
    Slot& slot = slots_[turn_ ^= 1];
    wait(slot);
    team_.copy(static_cast<const char*>(from) + done, size, slot.memory);
    start(slot, static_cast<char*>(to) + done, slot.memory, size, cudaMemcpyHostToDevice);
  }
}

void Bus::fetch_bytes(const void* from, void* to, std::size_t bytes) {
  gpu_.copies_follow_kernels();
  for (std::size_t done = 0; done < bytes; done += slot_bytes_) {
    const std::size_t size = std::min(slot_bytes_, bytes - done);
    Slot& slot = slots_[turn_ ^= 1];
    wait(slot);
    start(slot, slot.memory, static_cast<const char*>(from) + done, size, cudaMemcpyDeviceToHost);
    wait(slot);
    team_.copy(slot.memory, size, static_cast<char*>(to) + done);
  }
}

void Bus::drain() {
  for (Slot& slot : slots_) wait(slot);
}

}  // namespace lgrass::detail
