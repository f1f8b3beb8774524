description: Beam search for plans, branch-and-bound and CP-SAT for proofs, and a last pass that evens the loads.
stages:
  - {solver: beam, stop: {iterations: 8}}
  - {solver: branch, when: {has: [two-sided], max_tasks: 30}, share: 0.03}
  - {solver: beam, share: 0.05}
  - {solver: branch, when: {has: [one-sided], max_tasks: 400}, share: 0.3}
  - {solver: cp-sat, when: {max_tasks: 60}, share: 0.5}
  - {solver: beam, share: 0.98}
  - {solver: smooth}
stop: {seconds: 10}
