description: COMSOAL (Arcus, 1966) in textbook form. The best of many passes that each pick among the tasks that fit by random priorities.
extends: random
decoder: {task_rule: priority}
