#include "host/io/text/xml.hpp"

#include <expat.h>

#include <exception>

namespace lgrass::detail {
namespace {

constexpr char kAfterNameSpace = '\1';
constexpr std::size_t kDeepest = 1000;
// expat scans an unfinished tag again with every block.
constexpr std::uint64_t kLongestTag = 1 << 24;

class Parser {
 public:
  Parser(bool is_decoded, XmlHandler& handler)
      : handler_(handler),
        expat_(XML_ParserCreateNS(is_decoded ? "UTF-8" : nullptr, kAfterNameSpace),
               XML_ParserFree) {
    if (!expat_) throw std::bad_alloc();
    XML_SetUserData(expat_.get(), this);
    XML_SetElementHandler(expat_.get(), on_open, on_close);
    XML_SetCharacterDataHandler(expat_.get(), on_text);
    XML_SetDefaultHandlerExpand(expat_.get(), on_other);
    XML_SetStartDoctypeDeclHandler(expat_.get(), on_doctype);
  }

  /// Empty bytes are the end.
  void feed(std::string_view bytes) {
    bytes_since_event_ += bytes.size();
    const XML_Status status = XML_Parse(expat_.get(), bytes.data(), static_cast<int>(bytes.size()),
                                        bytes.empty() ? 1 : 0);
    if (failure_) std::rethrow_exception(failure_);
    const XML_Error error = XML_GetErrorCode(expat_.get());
    if (error == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    if (status != XML_STATUS_OK) {
      const Wording cause =
          std::string("the XML is damaged or cut short: ") + XML_ErrorString(error);
      if (error != XML_ERROR_UNKNOWN_ENCODING) throw ParseError{line(), cause};
      throw ParseError{line(), cause + "; name it with " + mention(OptionId::encoding)};
    }
    if (bytes_since_event_ > kLongestTag)
      throw ParseError{line(), "a tag or a comment is longer than the limit of " +
                                   std::to_string(kLongestTag) + " bytes"};
  }

 private:
  std::uint64_t line() const { return XML_GetCurrentLineNumber(expat_.get()); }

  // An exception must not cross expat's frames.
  template <class Body>
  static void guarded(void* team, const Body& body) {
    auto& self = *static_cast<Parser*>(team);
    self.bytes_since_event_ = 0;
    if (self.failure_) return;
    try {
      body(self);
      return;
    } catch (ParseError& error) {
      if (error.line == 0) error.line = self.line();
      self.failure_ = std::current_exception();
    } catch (...) {
      self.failure_ = std::current_exception();
    }
    XML_StopParser(self.expat_.get(), XML_FALSE);
  }

  static void on_open(void* team, const char* full_name, const char** attributes) {
    guarded(team, [&](Parser& self) {
      if (++self.depth_ > kDeepest)
        throw ParseError{0, "elements are nested more than " + std::to_string(kDeepest) + " deep"};
      const std::string_view name = full_name;
      const std::size_t start = name.find(kAfterNameSpace) + 1;
      self.handler_.open({name.substr(start), name.substr(0, start == 0 ? 0 : start - 1),
                          attributes, self.line()});
    });
  }

  static void on_close(void* team, const char* /*name*/) {
    guarded(team, [](Parser& self) {
      --self.depth_;
      self.handler_.close();
    });
  }

  static void on_text(void* team, const char* text, int size) {
    guarded(team, [&](Parser& self) {
      self.handler_.text({text, static_cast<std::size_t>(size)});
    });
  }

  static void on_other(void* team, const char* /*text*/, int /*size*/) {
    guarded(team, [](Parser& /*self*/) {});
  }

  // Entities can be declared only there. With one outside, expat would drop an unknown entity in
  // silence.
  static void on_doctype(void* team, const char* /*name*/, const char* outside,
                         const char* /*public_id*/, int has_declarations) {
    guarded(team, [&](Parser& /*self*/) {
      if (outside != nullptr || has_declarations != 0)
        throw ParseError{0, "the DOCTYPE may declare entities, which are not read; remove it"};
    });
  }

  XmlHandler& handler_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> expat_;
  std::exception_ptr failure_;
  std::size_t depth_ = 0;
  std::uint64_t bytes_since_event_ = 0;
};

}  // namespace

void parse_xml(TextInput& input, bool is_decoded, XmlHandler& handler) {
  Parser parser(is_decoded, handler);
  for (bool is_done = false; !is_done;) {
    const std::string_view bytes = input.next_bytes();
    parser.feed(bytes);
    is_done = bytes.empty();
  }
}

}  // namespace lgrass::detail
