#include "host/passes/wire.hpp"

#include <cstring>

namespace lgrass::detail {
namespace {

// They change with the layout, and read differently under another byte order.
constexpr std::uint64_t kPlanTag = 0x6c67'706c'616e'0001;
constexpr std::uint64_t kPassTag = 0x6c67'7061'7373'0001;

void require(bool holds) {
  if (!holds)
    throw InputError("these bytes are not of this pass, or not from this version of the library");
}

struct Writer {
  template <class Value>
  void value(const Value& one) {
    bytes.append(reinterpret_cast<const char*>(&one), sizeof one);
  }
  void flag(bool one) { value(static_cast<std::uint8_t>(one)); }

  template <class Container>
  void array(const Container& all) {
    value(std::uint64_t{all.size()});
    if (!all.empty())
      bytes.append(reinterpret_cast<const char*>(all.data()), all.size() * sizeof all[0]);
  }

  std::string bytes;
};

struct Reader {
  template <class Value>
  void value(Value& one) {
    copy_to(&one, sizeof one);
  }

  void flag(bool& one) {
    std::uint8_t byte = 0;
    value(byte);
    one = byte != 0;
  }

  template <class Container>
  void array(Container& all) {
    std::uint64_t size = 0;
    value(size);
    require(size <= rest.size() / sizeof all[0]);
    all.resize(size);
    copy_to(all.data(), size * sizeof all[0]);
  }

  void expect(std::uint64_t wanted) {
    std::uint64_t found = 0;
    value(found);
    require(found == wanted);
  }

  void copy_to(void* out, std::size_t size) {
    require(size <= rest.size());
    if (size > 0) std::memcpy(out, rest.data(), size);
    rest.remove_prefix(size);
  }

  std::string_view rest;
};

// Each serves both directions, so the two cannot drift apart.
template <class Archive, class Plan, class Terms>
void visit_plan(Archive& archive, Plan& plan, Terms& estimate) {
  archive.value(plan.options.negative);
  archive.flag(plan.options.invert_weights);
  archive.value(plan.rule.seed);
  archive.value(plan.rule.capacity);
  archive.value(plan.rule.least_threshold);
  archive.value(plan.nodes);
  archive.array(estimate.volumes);
  archive.array(estimate.components);
  archive.array(estimate.potentials);
}

template <class Archive, class AnyPass>
void visit_pass(Archive& archive, AnyPass& pass) {
  archive.flag(pass.traits.weighted);
  archive.value(pass.tally);
  archive.array(pass.degrees.volumes);
  archive.value(pass.draw.threshold);
  archive.array(pass.draw.edges);
}

}  // namespace

std::string bytes_of(const PassPlan& plan) {
  Writer writer;
  writer.value(kPlanTag);
  writer.flag(plan.estimate != nullptr);
  writer.flag(plan.weighted.value_or(true));
  const Estimate none;
  visit_plan(writer, plan, plan.estimate != nullptr ? *plan.estimate : none);
  return std::move(writer.bytes);
}

ReceivedPlan::ReceivedPlan(std::string_view bytes) {
  Reader reader{bytes};
  reader.expect(kPlanTag);
  bool is_later = false;
  bool weighted = true;
  reader.flag(is_later);
  reader.flag(weighted);
  visit_plan(reader, plan, estimate);
  require(reader.rest.empty() && plan.nodes <= kMaxNodes);
  if (!is_later) return;
  require(estimate.volumes.size() == plan.nodes &&
          (estimate.components.empty() || estimate.components.size() == plan.nodes) &&
          estimate.potentials.size() == plan.nodes);
  plan.weighted = weighted;
  plan.estimate = &estimate;
}

std::string bytes_of(const Pass& pass) {
  Writer writer;
  writer.value(kPassTag);
  writer.value(pass.plan.rule.seed);
  visit_pass(writer, pass);
  return std::move(writer.bytes);
}

Pass pass_from(std::string_view bytes, const PassPlan& plan) {
  Reader reader{bytes};
  reader.expect(kPassTag);
  reader.expect(plan.rule.seed);
  Pass pass(plan);
  visit_pass(reader, pass);
  pass.draw.rule.by_pair = !pass.traits.weighted;
  const auto is_inside = [&](const DrawnEdge& edge) {
    return std::max(edge.u, edge.v) < pass.nodes();
  };
  require(reader.rest.empty() && (plan.nodes == 0 || pass.nodes() == plan.nodes) &&
          std::all_of(pass.draw.edges.begin(), pass.draw.edges.end(), is_inside));
  return pass;
}

}  // namespace lgrass::detail
