# A project's own site/mkdocs.yml replaces these settings key by key. windreport itself sets
# site_name, site_url, site_dir, docs_dir, theme and use_directory_urls.
plugins: []
markdown_extensions:
  - attr_list
  - footnotes
extra_css: []
extra_javascript: []
