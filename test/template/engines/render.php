<?php
// Renders each template with each set of data.

function render(string $source, array $data): string {
  extract($data);
  ob_start();
  try {
    eval("?>" . $source);
    return ob_get_contents();
  } finally {
    ob_end_clean();
  }
}

[$sources, $sets] = json_decode(stream_get_contents(STDIN), true);
echo json_encode(array_map(function ($source) use ($sets) {
  try {
    return ["pages" => array_map(fn($data) => render($source, $data), $sets)];
  } catch (Throwable $error) {
    return ["error" => $error->getMessage()];
  }
}, $sources));
