#include "regrid/cli/request.h"
#include "regrid/formats/read_groups.h"
#include "regrid/problem/problem.h"
#include "regrid/support/error.h"

namespace regrid::cli {

void Request::add_case_options(OptionList& list) {
  list.heading("Grid");
  list.text("CASE", "CASE", case_,
            "A MATPOWER (.m, .mat) or PSS/E RAW file, or a built-in name such as case39");
  list.choice<FlowModel>("--flow", options.flow.model,
                         {{"ac", FlowModel::ac}, {"dc", FlowModel::dc}},
                         "The intact grid's power flow (ac)");
  list.flag("--distributed-slack", options.flow.distributed_slack,
            "Share its imbalance among all generators");
  list.flag("--reactive-limits", options.flow.reactive_limits, "Enforce reactive limits in it");
  list.list("--out", "BRANCHES", outages_,
            "Already out of service: FROM-TO, FROM-TO:CIRCUIT or a row");
  list.text("--code-page", "NAME", reading_.code_page, "Of a case that is not Unicode (cp1252)");
}

void Request::add_group_options(OptionList& list) {
  list.heading("Groups");
  list.text("--groups", "G", groups_,
            "Generator buses, as \"30,37,38;33-36\", JSON, or a CSV of bus,group");
  list.integer("--islands", options.islands, "Find this many groups by slow coherency", 2,
               kMaxIslands);
  list.text("--machines", "FILE", machines_,
            "A .dyr file, or a CSV of bus,mva,h,xd_prime (else estimated)");
  list.text("--recordings", "FILE", options.recordings,
            "Find the groups from a CSV of rotor angles or speeds");
  list.number("--frequency", "HZ", options.frequency_hz, "Of the grid (the file's, else 60)", 1,
              1000);
}

void Request::add_rule_options(OptionList& list) {
  Rules& rules = options.rules;
  list.heading("Rules");
  list.integer("--min-buses", rules.min_buses, "In each island (2)", 0, 10'000'000);
  list.integer("--min-generators", rules.min_generators, "Generator buses in each island (1)", 0,
               10'000'000);
  list.integer("--min-loads", rules.min_loads, "Load buses in each island (1)", 0, 10'000'000);
  list.choice<Requirement>("--require", options.require,
                           {{"capacity", Requirement::capacity},
                            {"flow", Requirement::flow},
                            {"limits", Requirement::limits}},
                           "Only a plan that passes this check");
  list.list("--keep-closed", "BRANCHES", rules.keep_closed, "These may not open");
  list.flag("--keep-transformers-closed", rules.keep_transformers_closed,
            "No transformer may open");
  list.list("--must-open", "BRANCHES", rules.must_open, "These open in every plan");
  list.custom("--pin", "BUS:ISLAND", "Put these buses in these islands, counted from 1",
              [&rules](const std::string& pins) {
                for (const std::string& pin : OptionList::split(pins)) {
                  const auto parts = OptionList::split(pin, ':');
                  if (parts.size() != 2) throw InputError("\"" + pin + "\" is not BUS:ISLAND");
                  const auto island =
                      static_cast<int>(OptionList::parse_integer(parts[1], 1, kMaxIslands));
                  for (const BusId bus : parse_bus_list(parts[0]))
                    rules.pins.push_back({bus, island - 1});
                }
              })
      .repeatable = true;
  list.custom("--black-start", "BUSES", "Each island needs one of these",
              [&rules](const std::string& buses) {
                for (const BusId bus : parse_bus_list(buses)) rules.black_start.push_back(bus);
              })
      .repeatable = true;
}

void Request::add_solver_options(OptionList& list) {
  list.heading("Search");
  list.choice<Solver>(
      "--solver", options.solver,
      {{"auto", Solver::automatic}, {"qaoa", Solver::qaoa}, {"exact", Solver::exact}},
      "auto is exact, and QAOA too where that is quick");
  list.choice<std::optional<Aim>>(
      "--objective", aim_, {{"cut", Aim::cut}, {"imbalance", Aim::imbalance}, {"mix", Aim::mix}},
      "What to minimise (cut)");
  list.number("--imbalance-weight", "W", imbalance_weight_,
              "The mix is (1 - W) cut + W imbalance (0.5)", 0, 1);
  list.integer("--alternatives", options.alternatives, "List the N cheapest plans", 1, 10'000);
  list.number("--time-limit", "SECONDS", options.time_limit_s, "Then return the best plan so far");
  list.integer("--threads", options.threads, "At most this many (all)", 1);
}

void Request::add_circuit_options(OptionList& list) {
  QaoaOptions& qaoa = options.qaoa;
  list.heading("Circuit");
  list.choice<EncodingKind>("--encoding", qaoa.encoding.kind,
                            {{"compact", EncodingKind::compact}, {"paper", EncodingKind::paper}},
                            "Of buses as qubits (compact)");
  list.flag("--no-merge", qaoa.encoding.merge, "Do not reduce the graph first", false);
  list.flag("--domain-wall", qaoa.encoding.domain_wall,
            "n - 1 qubits for n choices, not a one-hot register");
  list.integer("--layers", qaoa.layers, "QAOA's depth p (4)", 1, 1000);
  list.integer("--shots", qaoa.shots, "For each circuit (2000; in windows 64)", 1, 100'000'000);
  list.integer("--iterations", qaoa.iterations,
               "Circuits run, the final sampling included (80; less if costly; 1 a window)", 1,
               1'000'000);
  list.integer("--seed", qaoa.seed, "One seed gives one answer on any number of threads (1)", 0,
               std::numeric_limits<std::int64_t>::max());
  list.choice<Optimizer>("--optimizer", qaoa.optimizer,
                         {{"cobyla", Optimizer::cobyla}, {"gradient", Optimizer::gradient}},
                         "On shots, or on exact gradients (cobyla)");
  list.choice<StartAngles>("--start", qaoa.start,
                           {{"ramp", StartAngles::ramp}, {"closed-form", StartAngles::closed_form}},
                           "The first angles (ramp; closed-form on the paper's encoding)");
  list.number("--cvar", "SHARE", qaoa.cvar, "Train on this best share of the shots (1)", 1e-3, 1);
  list.choice<WarmStart>(
      "--warm-start", qaoa.warm_start,
      {{"none", WarmStart::none}, {"distance", WarmStart::distance}, {"shots", WarmStart::shots}},
      "Tilt the start and the mixer (none)");
  list.text("--backend", "NAME", qaoa.backend.name,
            "statevector, mps, random, aer:NAME or ibm:NAME");
  list.integer("--bond-dimension", qaoa.backend.bond_dimension, "Of the mps backend (8)", 1, 4096);
  Penalties& penalties = qaoa.encoding.penalties;
  for (const auto& [name, weight] : {std::pair{"one-hot", &penalties.one_hot},
                                     {"size", &penalties.size},
                                     {"generators", &penalties.generators},
                                     {"loads", &penalties.loads},
                                     {"coherency", &penalties.coherency},
                                     {"surrogate", &penalties.surrogate},
                                     {"connectivity", &penalties.connectivity}}) {
    list.number(std::string("--penalty-") + name, "MW", *weight,
                "Its weight (derived from the cut)", 0, 1e7);
  }
}

void Request::add_sampling_options(OptionList& list) {
  QaoaOptions& qaoa = options.qaoa;
  RepairOptions& repair = qaoa.repair;
  list.heading("Repair and windows");
  list.choice<RepairMethod>("--repair", repair.method,
                            {{"none", RepairMethod::none},
                             {"m1", RepairMethod::m1},
                             {"m2", RepairMethod::m2},
                             {"m3", RepairMethod::m3},
                             {"m4", RepairMethod::m4},
                             {"m5", RepairMethod::m5}},
                            "The paper's method (m4)");
  list.custom("--as-printed", "", "Single flips only and no polish, as in the paper",
              [&repair](const std::string&) { repair.as_printed(); });
  list.choice<Moves>(
      "--moves", repair.moves,
      {{"flips", Moves::flips}, {"reassign", Moves::reassign}, {"both", Moves::both}},
      "Of Stage 1 (both: flips alone if reassigning fails)");
  list.flag("--stage-two-flips", repair.reassign_in_stage_two, "No reassignments in Stage 2",
            false);
  list.flag("--no-polish", repair.polish, "Leave repaired plans as they are", false);
  list.integer("--repair-rounds", repair.rounds, "The outer bound of M2 and M4 (10)", 1, 10'000);
  list.number("--relaxation", "RHO", repair.relaxation, "How fast M4 lowers its penalties (1)", 0,
              1e6);
  list.text("--samples", "FILE", samples_,
            "Repair counts measured elsewhere: JSON, qubit 0 rightmost");
  list.integer("--max-qubits", qaoa.max_qubits, "Beyond this, solve in windows", 2, 10'000);

  list.heading("Hardware");
  list.flag("--train-on-device", qaoa.train_on_device,
            "Run the whole loop there, not only the final sampling");
  list.flag("--yes", qaoa.backend.confirmed, "Spend hardware time without asking");
  list.flag("--dry-run", qaoa.backend.dry_run, "Show what would be sent, and stop");
  list.text("--jobs", "DIR", qaoa.backend.job_folder,
            "Where job ids are recorded (~/.local/state/regrid/jobs)");
}

void Request::add_assess_options(OptionList& list) {
  list.heading("Assessment");
  list.number("--rocof-limit", "HZ/S", options.assess.rocof_limit_hz_s,
              "On the initial rate of change of frequency (1)");
  list.text("--priorities", "FILE", priorities_, "A CSV of bus,priority; higher is shed later (1)");
  list.flag("--no-correct", options.assess.correct, "Skip the corrective action", false);
}

void Request::add_all_options(OptionList& list) {
  add_case_options(list);
  add_group_options(list);
  add_rule_options(list);
  add_solver_options(list);
  add_circuit_options(list);
  add_sampling_options(list);
  add_assess_options(list);
}

}  // namespace regrid::cli
