#pragma once

#include <cstdint>

namespace lgrass::detail {

/// The backend that a hierarchy's storage and cycle are shaped for. The host can run either.
///
/// For a GPU, each block has one colour, so the smoother is Jacobi's and all rows of a level can be
/// relaxed at once. That takes about a tenth more iterations.
enum class Layout { host, device };

/// For a GPU, a slice with a longer row is stored by rows, and a warp shares each of them.
inline constexpr std::uint32_t kMostEntriesForThread = 32;

}  // namespace lgrass::detail
