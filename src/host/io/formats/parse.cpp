#include "host/io/formats/parse.hpp"

#include "host/io/bytes/file_name.hpp"
#include "host/io/entries/entry_stream.hpp"
#include "host/io/formats/formats.hpp"
#include "host/io/text/foreign_formats.hpp"

namespace lgrass::detail {
namespace {

Format detect_format(const Head& head, Format named, std::string_view extension) {
  const Glance file(head, named, is_edge_list(named));
  Format best = Format::edges;
  Claim strongest = Claim::none;
  for (const Format format : readable_formats()) {
    const auto detect = codec_of(format).detect;
    const Claim claim = detect != nullptr ? detect(file) : Claim::none;
    if (claim == Claim::by_signature) return format;
    if (claim > strongest) std::tie(best, strongest) = std::pair(format, claim);
  }
  if (file.rows.empty()) return named == Format::automatic ? best : named;
  if (strongest < Claim::by_elements) refuse_foreign_text(head.text, extension);
  if (strongest == Claim::ambiguous) {
    throw ParseError{0, std::string("could be a ") + codec_of(best).noun +
                            " or an edge list; choose " +
                            mention(OptionId::input_format, to_string(best)) + " or " +
                            mention(OptionId::input_format, "edges")};
  }
  return best;
}

void parse_as(Format format, const ReadJob& job) {
  const ReadOptions& options = job.options;
  job.info.format = format;
  if (!is_edge_list(format) && (!options.columns.empty() || options.header || options.delimiter ||
                                options.decimal || options.comments)) {
    throw ParseError{0, std::string("is read as ") + to_string(format) + ", which has no " +
                            mention(OptionId::columns) + ", " + mention(OptionId::header) + ", " +
                            mention(OptionId::delimiter) + ", " + mention(OptionId::decimal) +
                            " or " + mention(OptionId::comments) + "; " +
                            mention(OptionId::input_format, "edges") + " reads it as an edge list"};
  }
  if (!options.weight.empty() && !has_attributes(format)) {
    throw ParseError{0,
                     std::string("is read as ") + to_string(format) +
                         ", which has no attributes for " + mention(OptionId::weight) +
                         "; a list has " + mention(OptionId::columns),
                     Code::file_format};
  }
  const bool is_matrix_market = codec_of(format).read == codec_of(Format::mtx).read;
  if (job.parsed.stream != nullptr && !is_edge_list(format) && !is_matrix_market)
    throw CannotStream{format};
  codec_of(format).read(job);
}

}  // namespace

ParsedGraph parse_graph(OpenedFile file, const ReadOptions& options, std::size_t lines_wanted,
                        FileInfo& info, EntryStream* stream) {
  TextInput input(std::move(file), options, info, TextInput::Arrays::taken);
  ParsedGraph parsed;
  parsed.lines_wanted = lines_wanted;
  parsed.stream = stream;
  try {
    if (input.holds_arrays()) {
      if (options.format != Format::automatic && options.format != Format::npz)
        throw ParseError{0, std::string("is an .npz file, and not ") + to_string(options.format)};
      parse_as(Format::npz, {input, options, info, parsed});
      return parsed;
    }
    const Head head = input.head();
    // Most often a step before this one failed.
    if (head.is_whole_file && head.text.find_first_not_of(" \t\r\n") == std::string::npos &&
        options.format != Format::edges && options.format != Format::pairs) {
      throw ParseError{0, "is empty; " + mention(OptionId::input_format, "edges") +
                              " reads it as a graph with no nodes"};
    }
    const bool has_table_options =
        !options.columns.empty() || options.header || options.delimiter || options.comments;
    const FileName name(info.member.empty() ? info.path : info.member);
    const Format named = format_named(name.extension);
    parse_as(options.format != Format::automatic
                 ? options.format
                 : detect_format(head, has_table_options ? Format::edges : named, name.extension),
             {input, options, info, parsed});
  } catch (const ParseError&) {
    input.verify_containers();
    throw;
  }
  return parsed;
}

}  // namespace lgrass::detail
