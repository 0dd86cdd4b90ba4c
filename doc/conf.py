"""Settings for building the manual with Sphinx."""

import intdiffalg

project = "intdiffalg"
author = copyright = "The intdiffalg authors"
release = intdiffalg.__version__

extensions = ["sphinx.ext.autodoc", "matplotlib.sphinxext.plot_directive"]
exclude_patterns = ["_build"]

autodoc_default_options = {"members": True, "inherited-members": "Parent, Element, Category, dict, list, tuple"}
autodoc_member_order = "bysource"
autodoc_typehints = "none"
add_module_names = False
toc_object_entries = False

plot_include_source = True
plot_formats = ["png"]
plot_html_show_formats = plot_html_show_source_link = False

html_theme = "furo"
html_title = "intdiffalg"
html_show_sourcelink = False
