title: ISF
