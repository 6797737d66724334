// What lies under every format: encodings, compression, limits, and damage of any kind.
#include <filesystem>

#include "fuzz/reader_check.hpp"
#include "host/runtime/random.hpp"
#include "support/checks.hpp"

namespace lgrass::test {
namespace {

using namespace std::string_literals;

std::string compressed(const std::string& text, const std::string& extension) {
  const ScratchFolder folder;
  OutputFile output(folder / ("x" + extension));
  output.write(text);
  output.commit();
  return contents_of(output.path());
}

std::string ring(int nodes) {
  std::string text;
  for (int i = 1; i <= nodes; ++i)
    text += std::to_string(i) + " " + std::to_string(i % nodes + 1) + "\r\n";
  return text;
}

TEST(Encodings, GiveTheSameLabels) {
  const std::string expected = "z-\xc3\xa9:1 z-\xe2\x82\xac:1";
  const std::u16string wide = u"z,\u00e9\n\u20ac,z\n";
  std::string little;
  std::string big;
  for (const char16_t unit : wide) {
    little += {static_cast<char>(unit), static_cast<char>(unit >> 8)};
    big += {static_cast<char>(unit >> 8), static_cast<char>(unit)};
  }
  for (const std::string& text : {"z,\xc3\xa9\n\xe2\x82\xac,z\n"s, "z,\xe9\n\x80,z\n"s,
                                  "\xff\xfe" + little, "\xfe\xff" + big, little}) {
    EXPECT_EQ(edges_of(read_text(text)), expected);
  }
  EXPECT_TRUE(mentions(refusal_of("z,\xc3\xa9\n\x80,z\n"), {"--encoding"}));
  ReadOptions options;
  options.encoding = "ISO-8859-15";
  EXPECT_EQ(edges_of(read_text("z,\xe9\n\xa4,z\n", options)), expected);
  EXPECT_TRUE(mentions(refusal_of("\xff\xfe" + little + "x"), {"input:3:", "UTF-16LE"}));
}

TEST(Compression, IsDetectedByContentAndDamageIsNeverMisread) {
  const std::string text = ring(3000);
  const std::string expected = edges_of(read_text(text));
  for (const char* extension : {".gz", ".bz2", ".xz", ".zst"}) {
    const std::string packed = compressed(text, extension);
    EXPECT_TRUE(edges_of(read_text(packed)) == expected) << extension;
    EXPECT_EQ(edges_of(read_text(compressed("1 2\n", extension) + compressed("2 3\n", extension))),
              "1-2:1 2-3:1");
    for (std::size_t at = 30; at < packed.size(); at += packed.size() / 23) {
      EXPECT_TRUE(mentions(refusal_of(packed.substr(0, at)), {"damaged or cut short"}))
          << extension << at;
      if (extension == ".zst"s) continue;  // libarchive writes zstd without a checksum.
      std::string changed = packed;
      changed[at] ^= 4;
      EXPECT_TRUE(refusal_of(changed) != "(accepted)" || edges_of(read_text(changed)) == expected)
          << extension << at;
    }
  }
}

TEST(Streams, LinesAreCountedAcrossBlocksAndThreads) {
  ReadOptions options;
  options.graph.threads = 3;
  const std::string text = ring(150'000);
  EXPECT_EQ(read_text(text, options).graph.edge_count(), 150'000U);
  EXPECT_TRUE(mentions(refusal_of(text + "1\r\n", options), {"input:150001:"}));
  EXPECT_TRUE(mentions(refusal_of(text + "1 \0\n"s, options), {"input:150001:", "zero byte"}));
}

TEST(Streams, RefuseWhatIsEmptyBinaryOrTooLarge) {
  EXPECT_TRUE(mentions(refusal_of(" \n"), {"empty"}));
  EXPECT_TRUE(mentions(refusal_of("\x7f"
                                  "ELF\2\1\1\0\0\0\0\0"s),
                       {"not a text file"}));
  ReadOptions options;
  options.max_unpacked_bytes = 1000;
  EXPECT_TRUE(
      mentions(refusal_of(compressed(ring(1000), ".gz"), options), {"limit of 1000 bytes"}));
  EXPECT_TRUE(mentions(message_of<InputError>([] { read_graph("/no/such/file"); }),
                       {"/no/such/file", "No such"}));
  EXPECT_TRUE(mentions(message_of<InputError>([] { read_graph("/"); }), {"directory"}));
}

TEST(Streams, AFileIsReadAgainForTheLineOfAnEdge) {
  const ScratchFolder folder;
  const GraphFile file = read_graph(folder.write("g.txt", "a b 1\n\na c 1.7e308\na d 1\n"));
  try {
    sparsify(file.graph);
    FAIL() << "no overflow";
  } catch (const EdgeError& error) {
    EXPECT_TRUE(mentions(file.locate(error).what(), {"g.txt:3:", "(a, c)", "overflows"}));
  }
}

TEST(Mutations, AreReadAsASoundGraphOrRefused) {
  const std::vector<std::string> pieces{"\n",   "\r",  " ",    "\t",         ",", ";", "\"",
                                        "-",    "0",   "1",    "9999999999", "%", "#", ".",
                                        "e308", "nan", "\xff", "\0"s,        "=", "'"};
  std::vector<std::string> paths;
  for (const auto& entry : std::filesystem::directory_iterator(LGRASS_CORPUS))
    paths.push_back(entry.path());
  std::sort(paths.begin(), paths.end());
  detail::Random random(1);
  std::array<int, 2> outcomes{};
  for (const std::string& path : paths) {
    const std::string sample = contents_of(path);
    ASSERT_TRUE(check_reader(sample, 0)) << path;
    for (int round = 0; round < 250; ++round) {
      std::string text = round % 25 == 0 ? compressed(sample, ".gz") : sample;
      for (std::size_t edits = 1 + random.below(3); edits > 0; --edits) {
        const std::size_t at = random.below(text.size() + 1);
        const std::size_t length = random.below(4);
        text.replace(at, length, random.below(4) == 0 ? "" : pieces[random.below(pieces.size())]);
      }
      ++outcomes[check_reader(text, static_cast<unsigned>(random.below(256))) ? 1 : 0];
    }
  }
  EXPECT_GT(std::min(outcomes[0], outcomes[1]), 100);
}

}  // namespace
}  // namespace lgrass::test
