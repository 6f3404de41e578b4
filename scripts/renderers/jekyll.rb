# Renders a JSON list of pages as Jekyll does: Liquid, then kramdown's GFM parser.

require "jekyll"
require "json"

# A tag that needs the rest of its site shows what it was given.
class Echo < Liquid::Tag
  def render(_context)
    "#{tag_name}-#{@markup.strip.unpack1('H*')}"
  end
end
%w[include include_relative link post_url].each { |name| Liquid::Template.register_tag(name, Echo) }

Jekyll.logger.log_level = :error
site = Jekyll::Site.new(Jekyll::Configuration.from("source" => __dir__, "disable_disk_cache" => true))
converter = site.find_converter_instance(Jekyll::Converters::Markdown)

pages = JSON.parse($stdin.read.force_encoding("UTF-8")).map do |page|
  body = page.sub(Jekyll::Document::YAML_FRONT_MATTER_REGEXP, "")
  { html: converter.convert(Liquid::Template.parse(body).render({}, registers: { site: site })) }
rescue StandardError => e
  { error: e.message }
end
puts JSON.generate(pages)
