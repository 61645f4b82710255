# run: diagram
# size: 720,660
# caption: The equilibria, and the least and greatest values on the cycles. The points carry their
#   keys where there is room. The first three variables are drawn.
width = 720; height = 660; panels = 3
{{include branches.inc}}
