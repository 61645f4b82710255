# run: trajectory
# size: 720,540
# caption: The solution against time. Up to six quantities each have a scale of their own; more
#   share one, and only the first 64 are drawn.
{{include series.inc}}
