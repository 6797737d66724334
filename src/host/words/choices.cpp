// The tables of the enumerations that select no code. The others are beside the code they select.
#include "lgrass/choices.hpp"

namespace lgrass {

Choices<Backend> choices(Backend) {
  return {{Backend::cpu, "cpu"}, {Backend::cuda, "cuda"}, {Backend::automatic, "auto"}};
}

const char* to_string(Backend backend) { return name_of(backend); }

Choices<Symmetrize> choices(Symmetrize) {
  using S = Symmetrize;
  return {{S::refuse, "refuse"}, {S::sum, "sum"}, {S::mean, "mean"}, {S::max, "max"}};
}

Choices<Negative> choices(Negative) {
  return {{Negative::automatic, "auto"}, {Negative::abs, "abs"}, {Negative::drop, "drop"}};
}

Choices<Reading> choices(Reading) {
  return {{Reading::automatic, "auto"}, {Reading::matrix, "matrix"}, {Reading::graph, "graph"}};
}

Choices<Family> choices(Family) {
  return {{Family::random, "random"}, {Family::powerlaw, "powerlaw"},
          {Family::band, "band"},     {Family::grid, "grid"},
          {Family::cube, "cube"},     {Family::grounded, "grounded"}};
}

Choices<Weights> choices(Weights) {
  return {{Weights::uniform, "uniform"}, {Weights::unit, "unit"}, {Weights::wide, "wide"}};
}

Choices<char> delimiters() {
  return {{' ', "space"}, {'\t', "tab"}, {',', "comma"}, {';', "semicolon"}, {'|', "bar"}};
}

Choices<char> decimal_marks() { return {{'.', "point"}, {',', "comma"}}; }

}  // namespace lgrass
