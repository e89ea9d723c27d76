// A plant of two lines, one of them slower, and an order that can be bought in.

#include <cstdio>
#include <vector>

#include <flowshop/plant.hpp>

int main() {
  const flowshop::instance shop({
      {.times = {4, 3}, .due = 8, .name = "table"},
      {.times = {2, 5}, .due = 7, .name = "shelf"},
      {.times = {3, 1}, .due = 9, .name = "stool"},
      {.times = {6, 6}, .due = 12, .name = "chest"},
  });
  std::vector<flowshop::plant_job> choices(shop.job_count());
  choices[0].times_on = {{"South", {5, 4}}};
  choices[1].times_on = {{"South", {}}};  // It cannot run there.
  choices[3].rejection_cost = 3;
  const flowshop::plant works(shop, {{"North"}, {"South"}}, choices);

  flowshop::plan_evaluator model{works, flowshop::tardiness{}, flowshop::standard{}};
  const auto best = flowshop::solve(model);
  for (const flowshop::scheduled_job& row : model.timetable(best.sequence)) {
    std::printf("%s is done on %s at %jd\n", shop.jobs()[row.job].name.c_str(),
                model.rules().name(row.line).c_str(), row.end.back());
  }
  for (const flowshop::job_id job : best.sequence.rejected) {
    std::printf("%s is bought in\n", shop.jobs()[job].name.c_str());
  }

  // What would it cost to make the chest after all?
  model.cost(best.sequence);
  model.take_out(3);
  if (const auto place = model.best_insertion(3)) {
    model.insert(3, place->line, place->position);
    std::printf("making it costs %jd in place of %jd\n", model.cost(), best.cost);
  }
}

// Prints:
//   shelf is done on North at 7
//   stool is done on North at 8
//   table is done on South at 9
//   chest is bought in
//   making it costs 6 in place of 4
