// scipy.sparse.save_npz: a zip of NumPy arrays, which hold a matrix as CSR, CSC, BSR, COO or DIA.
// Benchmarks for graph learning put the arrays of CSR under a prefix, such as adj_data.
#include <map>

#include "host/io/bytes/containers.hpp"
#include "host/io/bytes/npy_array.hpp"
#include "host/io/formats/codec.hpp"
#include "lgrass/matrix.hpp"

namespace lgrass::detail {
namespace {

class Arrays {
 public:
  explicit Arrays(const ReadJob& job) {
    std::uint64_t bytes_left = job.options.max_unpacked_bytes;
    const auto keep = [&](const std::string& member, ByteSource& bytes) {
      if (listing_.size() < 200) listing_ += (listing_.empty() ? "" : ", ") + in_quotes(member);
      const std::string name = member.substr(0, member.rfind(".npy"));
      if (!is_one_of(
              name.substr(prefix_of(name).size()),
              {"format", "shape", "data", "indices", "indptr", "row", "col", "coords", "offsets"}))
        return;
      if (arrays_.count(name) + faults_.count(name) > 0)
        throw ParseError{0, "has the array " + in_quotes(name) + " twice"};
      try {
        arrays_.try_emplace(name, name, bytes, bytes_left);
      } catch (const ParseError& fault) {
        if (prefix_of(name).empty()) throw;
        faults_.emplace(name, fault);
      }
    };
    for_each_zipped([&] { return job.input.next_bytes(); }, keep);
    if (!has("format")) choose_prefix(job.info);
  }

  bool has(const std::string& name) const {
    return arrays_.count(prefix_ + name) + faults_.count(prefix_ + name) > 0;
  }

  std::string storage() const {
    return has("format") || !is_csr() ? get("format", {}).text() : "csr";
  }

  /// An axis of kAny may have any length.
  static constexpr std::size_t kAny = SIZE_MAX;
  const NpyArray& get(const std::string& name, const std::vector<std::size_t>& shape) const {
    if (!has(name)) {
      throw ParseError{0, "has no array " + in_quotes(name) +
                              ", so scipy.sparse.save_npz did not write it; it has " + listing_};
    }
    if (const auto fault = faults_.find(prefix_ + name); fault != faults_.end())
      throw ParseError(fault->second);
    const NpyArray& array = arrays_.at(prefix_ + name);
    const auto fits = [](std::size_t wanted, std::size_t found) {
      return wanted == kAny || wanted == found;
    };
    if (!std::equal(shape.begin(), shape.end(), array.shape().begin(), array.shape().end(), fits))
      throw ParseError{0, "the array " + in_quotes(array.name()) +
                              " does not have the shape that the matrix needs"};
    return array;
  }

 private:
  static std::string prefix_of(const std::string& name) {
    return name.substr(0, name.find_last_of("_./-") + 1);
  }

  bool is_csr() const { return has("data") && has("indices") && has("indptr") && has("shape"); }

  // A second set of arrays most often holds the nodes' features, which are not square.
  void choose_prefix(FileInfo& info) {
    std::vector<std::string> sets;
    std::vector<std::string> square;
    for (const auto& [name, array] : arrays_) {
      prefix_ = prefix_of(name);
      if (name != prefix_ + "shape" || !is_csr()) continue;
      sets.push_back(prefix_);
      if (array.size() == 2 && array.integer(0) == array.integer(1)) square.push_back(prefix_);
    }
    const auto is_other = [](const std::string& prefix) { return !starts_with(prefix, "adj"); };
    if (square.size() > 1 && !std::all_of(square.begin(), square.end(), is_other))
      square.erase(std::remove_if(square.begin(), square.end(), is_other), square.end());
    if (square.size() > 1) {
      throw ParseError{0, "has several square matrices, such as " + in_quotes(square[0] + "data") +
                              " and " + in_quotes(square[1] + "data") +
                              "; save the graph by itself"};
    }
    prefix_ = !square.empty() ? square[0] : !sets.empty() ? sets[0] : "";
    if (sets.empty()) return;
    const std::string note = "the matrix is that of the array " + in_quotes(prefix_ + "data");
    if (sets.size() > 1)
      return add_warning(info, Code::left_out, note + ", and the others are left out");
    add_note(info, Code::contents, note);
  }

  std::map<std::string, NpyArray> arrays_;
  /// Of arrays that cannot be read, which matters only if they are needed.
  std::map<std::string, ParseError> faults_;
  std::string prefix_;
  std::string listing_;
};

std::size_t index_in(const NpyArray& array, std::size_t at, std::size_t limit) {
  const std::int64_t index = array.integer(at);
  if (index >= 0 && static_cast<std::size_t>(index) < limit) return static_cast<std::size_t>(index);
  throw ParseError{0, "element " + std::to_string(at) + " of " + in_quotes(array.name()) + " is " +
                          std::to_string(index) + ", which is out of range"};
}

class Matrix {
 public:
  Matrix(const ReadJob& job, const Arrays& arrays, std::size_t nodes)
      : job_(job), arrays_(arrays), nodes_(nodes) {}

  /// CSR and CSC have blocks of one entry.
  void read_compressed(bool by_columns, bool has_blocks) const {
    const NpyArray& indices = arrays_.get("indices", {Arrays::kAny});
    std::vector<std::size_t> shape{indices.size()};
    shape.resize(has_blocks ? 3 : 1, Arrays::kAny);
    const NpyArray& data = arrays_.get("data", shape);
    const std::size_t height = has_blocks ? data.shape()[1] : 1;
    const std::size_t width = has_blocks ? data.shape()[2] : 1;
    if (height == 0 || width == 0 || nodes_ % height != 0 || nodes_ % width != 0)
      throw ParseError{0, "the blocks do not tile the matrix"};
    const NpyArray& starts = arrays_.get("indptr", {nodes_ / height + 1});
    for (std::size_t line = 0, start = index_in(starts, 0, 1); line + 1 < starts.size(); ++line) {
      if (std::exchange(start, index_in(starts, line + 1, indices.size() + 1)) > start)
        throw ParseError{0, "the array 'indptr' falls after element " + std::to_string(line)};
    }
    collect(data, nodes_ / height, [&](std::size_t line, EntryBatch& batch) {
      const auto end = static_cast<std::size_t>(starts.integer(line + 1));
      for (auto slot = static_cast<std::size_t>(starts.integer(line)); slot < end; ++slot) {
        const std::size_t first_across = width * index_in(indices, slot, nodes_ / width);
        for (std::size_t i = 0; i < height * width; ++i) {
          const std::size_t along = line * height + i / width;
          const std::size_t across = first_across + i % width;
          const double value = data.real(slot * height * width + i);
          if (value != 0 || !has_blocks)
            add(batch, by_columns ? across : along, by_columns ? along : across, value);
        }
      }
    });
  }

  void read_coordinates() const {
    const NpyArray& data = arrays_.get("data", {Arrays::kAny});
    const bool are_stacked = arrays_.has("coords");
    const NpyArray& rows =
        are_stacked ? arrays_.get("coords", {2, data.size()}) : arrays_.get("row", {data.size()});
    const NpyArray& columns = are_stacked ? rows : arrays_.get("col", {data.size()});
    collect(data, data.size(), [&](std::size_t i, EntryBatch& batch) {
      add(batch, index_in(rows, i, nodes_),
          index_in(columns, i + (are_stacked ? data.size() : 0), nodes_), data.real(i));
    });
  }

  /// A diagonal's values are stored by column.
  void read_diagonals() const {
    const NpyArray& offsets = arrays_.get("offsets", {Arrays::kAny});
    const NpyArray& data = arrays_.get("data", {offsets.size(), Arrays::kAny});
    collect(data, data.size(), [&](std::size_t i, EntryBatch& batch) {
      const std::size_t column = i % data.shape()[1];
      const std::size_t row =
          column - static_cast<std::size_t>(offsets.integer(i / data.shape()[1]));
      if (row < nodes_ && column < nodes_ && data.real(i) != 0)
        add(batch, row, column, data.real(i));
    });
  }

 private:
  template <class Collect>
  void collect(const NpyArray& data, std::size_t count, const Collect& collect_one) const {
    check_node_count(nodes_, data.size(), 0);
    const auto collect_range = [&](Range range, EntryBatch& batch) {
      for (std::size_t i = range.begin; i < range.end; ++i) collect_one(i, batch);
    };
    collect_entries(job_.input.team(), count, collect_range, job_.parsed.entries);
  }

  static void add(EntryBatch& batch, std::size_t row, std::size_t column, double value) {
    if (!std::isfinite(value)) {
      throw ParseError{0, "the entry [" + std::to_string(row) + ", " + std::to_string(column) +
                              "] is not finite"};
    }
    batch.add(static_cast<NodeId>(row), static_cast<NodeId>(column), value);
  }

  const ReadJob& job_;
  const Arrays& arrays_;
  std::size_t nodes_;
};

void read_npz(const ReadJob& job) {
  if (!job.input.holds_arrays())
    throw ParseError{0, "is no zip of NumPy arrays, as an .npz file is"};
  const Arrays arrays(job);
  const std::string storage = arrays.storage();
  const NpyArray& shape = arrays.get("shape", {2});
  const std::size_t nodes = index_in(shape, 0, kMaxNodes + 1);
  if (shape.integer(1) != shape.integer(0)) {
    throw ParseError{0, "the matrix is " + std::to_string(nodes) + " x " +
                            std::to_string(shape.integer(1)) + ", and a graph needs a square one"};
  }
  const Matrix matrix(job, arrays, nodes);
  if (is_one_of(storage, {"csr", "csc", "bsr"})) {
    matrix.read_compressed(storage == "csc", storage == "bsr");
  } else if (storage == "coo") {
    matrix.read_coordinates();
  } else if (storage == "dia") {
    matrix.read_diagonals();
  } else {
    throw ParseError{0, "the matrix is stored as " + in_quotes(storage) + ", which is not read"};
  }
  job.parsed.entries.nodes = nodes;
  job.parsed.entries.is_matrix = true;
}

template <class T>
std::string_view bytes_of(const std::vector<T>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

void write_npz(const WriteJob& job) {
  const CsrMatrix matrix = to_csr(job.source.graph, job.edges);
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (!std::all_of(matrix.values.begin(), matrix.values.end(), is_finite))
    throw OutputError("the matrix's diagonal overflows");
  const std::vector<std::int64_t> shape(2,
                                        static_cast<std::int64_t>(job.source.graph.node_count()));
  const auto header = [](const char* type, std::size_t size) {
    return npy_header(type, "(" + std::to_string(size) + ",)");
  };
  write_zip(job.writer.output(),
            {{"indices.npy", {header("i4", matrix.indices.size()), bytes_of(matrix.indices)}},
             {"indptr.npy", {header("i8", matrix.offsets.size()), bytes_of(matrix.offsets)}},
             {"format.npy", {npy_header("S3", "()"), "csr"}},
             {"shape.npy", {header("i8", 2), bytes_of(shape)}},
             {"data.npy", {header("f8", matrix.values.size()), bytes_of(matrix.values)}},
             {"_is_array.npy", {npy_header("b1", "()"), "\1"}}});
  add_messages(job.summary, matrix.messages);
  if (!job.source.labels.are_numbers_from_one()) {
    add_warning(job.summary, Code::lossy_output,
                "the format cannot hold the labels; its rows are the nodes in their order, which " +
                    mention(OptionId::output_format, "mtx") + " lists");
  }
}

}  // namespace

extern const Codec kNpz{".npz file", nullptr, read_npz, write_npz};

}  // namespace lgrass::detail
