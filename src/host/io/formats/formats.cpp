// The table of formats. Flags, detection, reading, writing and to_string() all come from it.
#include "host/io/formats/formats.hpp"

#include <array>

#include "lgrass/choices.hpp"

namespace lgrass {
namespace detail {

extern const Codec kMatrixMarket, kContest, kLaplacian, kMatrix, kEdges, kListVariant, kMetis,
    kDimacs, kSpice, kSif, kNpz, kGraphMl, kGml;

namespace {

struct FormatRow : Choice<Format> {
  std::string_view extensions;
  const Codec* codec;
};

constexpr std::array kFormats{
    FormatRow{{Format::mtx, "mtx"}, ".mtx .mm .matrixmarket", &kMatrixMarket},
    FormatRow{{Format::contest, "contest"}, "", &kContest},
    FormatRow{{Format::laplacian, "laplacian"}, "", &kLaplacian},
    FormatRow{{Format::matrix, "matrix"}, "", &kMatrix},
    FormatRow{{Format::edges, "edges"}, ".edges .edgelist .el .wel .konect", &kEdges},
    FormatRow{{Format::csv, "csv"}, ".csv .tsv", &kListVariant},
    FormatRow{{Format::pairs, "pairs"}, ".pairs", &kListVariant},
    FormatRow{{Format::metis, "metis"}, ".graph .metis .mgraph", &kMetis},
    FormatRow{{Format::dimacs, "dimacs"}, ".gr .dimacs .col .clq", &kDimacs},
    FormatRow{{Format::spice, "spice"}, ".spice .sp .cir .spi", &kSpice},
    FormatRow{{Format::sif, "sif"}, ".sif", &kSif},
    FormatRow{{Format::npz, "npz"}, ".npz", &kNpz},
    FormatRow{{Format::graphml, "graphml"}, ".graphml .graphmlz", &kGraphMl},
    FormatRow{{Format::gml, "gml"}, ".gml", &kGml},
};

}  // namespace

const Codec& codec_of(Format format) { return *row_of(kFormats, format).codec; }

bool is_edge_list(Format format) {
  return format != Format::automatic && codec_of(format).read == kEdges.read;
}

bool names_nodes(Format format) {
  return is_edge_list(format) || format == Format::sif || has_attributes(format);
}

bool has_attributes(Format format) { return format == Format::graphml || format == Format::gml; }

Format format_named(std::string_view extension) {
  for (const FormatRow& row : kFormats) {
    const std::vector<std::string_view> own = words_of(row.extensions);
    if (std::find(own.begin(), own.end(), extension) != own.end()) return row.value;
  }
  return Format::automatic;
}

}  // namespace detail

std::vector<Format> readable_formats() {
  std::vector<Format> formats(detail::kFormats.size());
  std::transform(detail::kFormats.begin(), detail::kFormats.end(), formats.begin(),
                 [](const detail::FormatRow& row) { return row.value; });
  return formats;
}

std::vector<Format> writable_formats() {
  std::vector<Format> formats;
  for (const detail::FormatRow& row : detail::kFormats) {
    if (row.codec->write != nullptr) formats.push_back(row.value);
  }
  return formats;
}

Choices<Format> choices(Format) {
  Choices<Format> all{{Format::automatic, "auto"}};
  all.insert(all.end(), detail::kFormats.begin(), detail::kFormats.end());
  return all;
}

const char* to_string(Format format) { return name_of(format); }

}  // namespace lgrass
