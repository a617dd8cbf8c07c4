using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Auscult.Monitor.Web;

/// <summary>The page's own files, which are embedded.</summary>
internal static class PageRoutes
{
    private const string Prefix = "page/";

    public static void Map(IEndpointRouteBuilder routes)
    {
        var assembly = typeof(PageRoutes).Assembly;
        string[] resources = assembly.GetManifestResourceNames();
        foreach (string resource in resources.Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            string name = resource[Prefix.Length..];
            routes.MapMethods(name == "index.html" ? "/" : $"/{name}", ["GET", "HEAD"], async http =>
            {
                await using Stream content = assembly.GetManifestResourceStream(resource)!;
                http.Response.ContentType = Path.GetExtension(name) switch
                {
                    ".html" => "text/html; charset=utf-8",
                    ".css" => "text/css; charset=utf-8",
                    ".js" => "text/javascript; charset=utf-8",
                    _ => "image/svg+xml",
                };
                http.Response.ContentLength = content.Length;
                await content.CopyToAsync(http.Response.Body, http.RequestAborted);
            });
        }
    }
}
