def labelled(axes, label):
    return [line for line in axes.lines if line.get_label().startswith(label)]
