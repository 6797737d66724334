#pragma once

#include "host/io/formats/codec.hpp"

namespace lgrass::detail {

const Codec& codec_of(Format format);

/// edges, csv and pairs, which name nodes by their labels.
bool is_edge_list(Format format);

/// By labels, where the others number them.
bool names_nodes(Format format);

/// Its edges may have several values, of which one is the weight.
bool has_attributes(Format format);

/// `automatic` for an extension that no format has.
Format format_named(std::string_view extension);

}  // namespace lgrass::detail
