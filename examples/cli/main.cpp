#include "command.hpp"

int main(int argc, char** argv) {
  using namespace flowshop::cli;
  return run_program(
      "flowshop",
      {solve_command(), evaluate_command(), bound_command(), export_command(), generate_command()},
      argc, argv);
}
