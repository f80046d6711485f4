// Times LEMON's MaxWeightedMatching on a file of int64s: n, m, then m rows of u, v, w.
// Prints the weight and the best time of five runs, or of fewer if they are slow.
// Reading and building the graph are not timed.
#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <fstream>
#include <iostream>

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: lemon_peer FILE\n";
    return 2;
  }
  std::ifstream file(argv[1], std::ios::binary);
  auto next = [&] {
    int64_t value = 0;
    file.read(reinterpret_cast<char*>(&value), sizeof value);
    return value;
  };
  using Graph = lemon::SmartGraph;
  Graph graph;
  Graph::EdgeMap<int64_t> weights(graph);
  const int64_t n = next(), m = next();
  for (int64_t node = 0; node < n; ++node) graph.addNode();
  for (int64_t edge = 0; edge < m; ++edge) {
    const int64_t u = next(), v = next(), w = next();
    weights[graph.addEdge(graph.nodeFromId(u), graph.nodeFromId(v))] = w;
  }
  if (!file) return 1;

  double best = 1e300, total = 0;
  int64_t weight = 0;
  for (int run = 0; run < 5 && total < 3; ++run) {
    const auto started = std::chrono::steady_clock::now();
    lemon::MaxWeightedMatching<Graph, Graph::EdgeMap<int64_t>> matching(graph, weights);
    matching.run();
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - started;
    best = std::min(best, took.count());
    total += took.count();
    weight = matching.matchingWeight();
  }
  std::cout << weight << ' ' << best << '\n';
}
