#pragma once

#include "host/io/bytes/containers.hpp"
#include "host/words/text.hpp"

namespace lgrass::detail {

/// What a file's name says.
struct NameHint {
  std::optional<Container> compression;
  Format format = Format::automatic;
  bool is_tab_separated = false;

  explicit NameHint(std::string_view path) {
    std::string name = lower_case(path.substr(path.rfind('/') + 1));
    const auto take_extension = [&name] {
      const std::size_t dot = std::min(name.rfind('.'), name.size());
      std::string extension = name.substr(dot);
      name.resize(dot);
      return extension;
    };
    std::string extension = take_extension();
    if (extension == ".gz") compression = Container::gzip;
    if (extension == ".bz2") compression = Container::bzip2;
    if (extension == ".xz") compression = Container::xz;
    if (extension == ".zst") compression = Container::zstd;
    if (compression) extension = take_extension();

    if (is_one_of(extension, {".mtx", ".mm", ".matrixmarket"})) format = Format::mtx;
    if (is_one_of(extension, {".edges", ".edgelist", ".el", ".wel", ".konect"}))
      format = Format::edges;
    if (is_one_of(extension, {".csv", ".tsv"})) format = Format::csv;
    if (is_one_of(extension, {".graph", ".metis", ".mgraph"})) format = Format::metis;
    if (is_one_of(extension, {".gr", ".dimacs", ".col", ".clq"})) format = Format::dimacs;
    if (is_one_of(extension, {".spice", ".sp", ".cir", ".spi"})) format = Format::spice;
    if (extension == ".pairs") format = Format::pairs;
    is_tab_separated = extension == ".tsv";
  }
};

}  // namespace lgrass::detail
