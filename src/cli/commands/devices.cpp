#include "lgrass/devices.hpp"

#include <cstdio>

#include "cli/commands/commands.hpp"

namespace lgrass::cli {

void add_devices(Command& program) {
  program.subcommand("devices", "List the GPUs, or say why there are none").on_run([] {
    const DeviceList list = list_devices();
    if (list.devices.empty()) std::printf("%s\n", list.reason.c_str());
    for (const Device& device : list.devices) {
      std::printf("%d: %s, sm_%d, %d multiprocessors, %.1f GiB\n", device.index,
                  device.name.c_str(), device.compute_capability, device.multiprocessors,
                  static_cast<double>(device.memory_bytes) / (1 << 30));
    }
  });
}

}  // namespace lgrass::cli
