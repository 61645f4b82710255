# run: branch
# size: 720,600
# caption: The equilibria against the parameter. The points carry their keys where there is room.
#   The first four variables are drawn.
needed = {{data branch}} # without a branch there is no figure
width = 720; height = 600; panels = 4
{{include branches.inc}}
