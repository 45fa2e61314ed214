using Microsoft.EntityFrameworkCore;

namespace Loadbearing.SlowSupplier;

public static class Startup
{
    public static WebApplication BuildBad(WebApplicationBuilder builder, Uri url)
    {
        #region bad
        builder.Services.AddHttpClient<Supplier>(http => http.BaseAddress = url);

        var app = builder.Build();
        app.MapPost("/quotes", async (Ask ask, QuotesDb db, Supplier supplier) =>
        {
            await using var tx = await db.Database.BeginTransactionAsync();
            var product = await db.Products.FindAsync(ask.ProductId);
            if (product is null) return Results.NotFound();
            var terms = await supplier.TermsAsync(product.Id, default);

            var quote = Quote.For(product, ask.Quantity, terms);
            db.AddRange(quote, new Email { Quote = quote });
            await db.SaveChangesAsync();
            await tx.CommitAsync();
            return Results.Created($"/quotes/{quote.Id}", quote);
        });
        #endregion
        return app;
    }

    public static WebApplication BuildGood(WebApplicationBuilder builder, Uri url)
    {
        #region good
        builder.Services.AddHealthChecks().AddDbContextCheck<QuotesDb>();
        builder.Services.AddHttpClient<Supplier>(http => http.BaseAddress = url)
            .AddStandardResilienceHandler(o =>
            {
                o.TotalRequestTimeout.Timeout = TimeSpan.FromMilliseconds(800);
                o.AttemptTimeout.Timeout = TimeSpan.FromMilliseconds(500);
                o.Retry.MaxRetryAttempts = 2;
                o.Retry.Delay = TimeSpan.FromMilliseconds(30);
                o.CircuitBreaker.MinimumThroughput = 20;
            });

        var app = builder.Build();
        app.UseExceptionHandler(new ExceptionHandlerOptions
        {
            StatusCodeSelector = e => e is HttpRequestException
                or Polly.ExecutionRejectedException ? 503 : 500,
            ExceptionHandler = http => http.Response.WriteAsync("Try later"),
        });
        app.MapHealthChecks("/health");
        app.MapPost("/quotes",
            async (Ask ask, QuotesDb db, Supplier supplier, CancellationToken ct) =>
        {
            var product = await db.Products.FindAsync([ask.ProductId], ct);
            if (product is null) return Results.NotFound();
            var terms = await supplier.TermsAsync(product.Id, ct);

            var quote = Quote.For(product, ask.Quantity, terms);
            db.AddRange(quote, new Email { Quote = quote });
            await db.SaveChangesAsync(ct); // Both rows, or neither.
            return Results.Created($"/quotes/{quote.Id}", quote);
        });
        #endregion
        return app;
    }
}

public record Ask(int ProductId, int Quantity);

public record Terms(int Freight, int Days);

public class Quote
{
    public int Id { get; set; }
    public int Total { get; set; }
    public int Days { get; set; }

    public static Quote For(Product product, int quantity, Terms terms) =>
        new() { Total = product.Price * quantity + terms.Freight, Days = terms.Days };
}

public class Email
{
    public int Id { get; set; }
    public required Quote Quote { get; set; }
}

public class QuotesDb(DbContextOptions<QuotesDb> options) : DbContext(options)
{
    public DbSet<Product> Products => Set<Product>();
    public DbSet<Quote> Quotes => Set<Quote>();
    public DbSet<Email> Outbox => Set<Email>();
}

public class Supplier(HttpClient http)
{
    public async Task<Terms> TermsAsync(int productId, CancellationToken ct) =>
        await http.GetFromJsonAsync<Terms>($"/terms/{productId}", ct)
        ?? throw new HttpRequestException("The supplier sent no terms.");
}
