#pragma once

namespace lgrass {

/// Ends the calling thread's idle OpenMP workers. Call it before fork(), or else GCC's OpenMP would
/// have the child wait for them forever.
void release_threads();

}  // namespace lgrass
