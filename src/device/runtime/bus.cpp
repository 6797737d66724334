#include "device/runtime/bus.hpp"

namespace lgrass::detail {
namespace {

constexpr const char* kCopying = "copying";

}  // namespace

void Bus::start(Slot& slot, void* to, const void* from, std::size_t bytes,
                cudaMemcpyKind direction) {
  const Gpu::InDriver timing(gpu_);
  check(cudaEventRecord(slot.started.get(), gpu_.copies()), kCopying);
  slot.in_flight = true;
  check(cudaMemcpyAsync(to, from, bytes, direction, gpu_.copies()), kCopying);
  check(cudaEventRecord(slot.finished.get(), gpu_.copies()), kCopying);
  (direction == cudaMemcpyHostToDevice ? gpu_.usage().bytes_up : gpu_.usage().bytes_down) += bytes;
}

void Bus::wait(Slot& slot) {
  if (!slot.in_flight) return;
  const Gpu::InDriver timing(gpu_);
  check(cudaEventSynchronize(slot.finished.get()), "waiting for the GPU");
  slot.in_flight = false;
  float milliseconds = 0;
  check(cudaEventElapsedTime(&milliseconds, slot.started.get(), slot.finished.get()), kCopying);
  gpu_.usage().transfer_ms += milliseconds;
}

Slot& Bus::free_slot() {
  Slot& slot = gpu_.slots()[turn_ ^= 1];
  wait(slot);
  return slot;
}

void Bus::send_filled(void* to, std::size_t count, std::size_t item_bytes, Fill fill) {
  const std::size_t most = gpu_.slot_bytes() / item_bytes;
  for (std::size_t done = 0; done < count; done += most) {
    const Range items{done, std::min(done + most, count)};
    Slot& slot = free_slot();
    fill(items, slot.memory);
    start(slot, static_cast<char*>(to) + done * item_bytes, slot.memory, items.size() * item_bytes,
          cudaMemcpyHostToDevice);
  }
}

void Bus::send(const void* from, void* to, std::size_t bytes) {
  send_filled(to, bytes, 1, [&](Range part, char* memory) {
    team_.copy(static_cast<const char*>(from) + part.begin, part.size(), memory);
  });
}

void Bus::upload_filled(void* to, std::size_t count, std::size_t item_bytes, Fill fill) {
  gpu_.copies_follow_kernels();
  send_filled(to, count, item_bytes, fill);
  gpu_.kernels_follow_copies();
}

void Bus::fetch_bytes(const void* from, void* to, std::size_t bytes) {
  const auto size_at = [&](std::size_t done) { return std::min(gpu_.slot_bytes(), bytes - done); };
  const auto request = [&](std::size_t done) -> Slot* {
    if (done >= bytes) return nullptr;
    Slot& slot = free_slot();
    start(slot, slot.memory, static_cast<const char*>(from) + done, size_at(done),
          cudaMemcpyDeviceToHost);
    return &slot;
  };
  gpu_.copies_follow_kernels();
  Slot* next = request(0);
  for (std::size_t done = 0; next != nullptr; done += gpu_.slot_bytes()) {
    Slot& arriving = *std::exchange(next, request(done + gpu_.slot_bytes()));
    wait(arriving);
    team_.copy(arriving.memory, size_at(done), static_cast<char*>(to) + done);
  }
}

void Bus::drain() {
  for (Slot& slot : gpu_.slots()) wait(slot);
}

}  // namespace lgrass::detail
