#pragma once

namespace lgrass {

/// Ends the threads that help the calling thread, and its own idle OpenMP workers. The next call
/// starts new ones. A child of fork() can call the library without this. It does nothing if
/// a hook calls it while those threads are at work.
void release_threads();

}  // namespace lgrass
